import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, createProject, save } from "../project.js";
import { type Outcome, ROOT } from "../workspace.js";
import { type Block, classify, readPage } from "./blocks.js";
import { runCommands, scriptOf } from "./commands.js";
import { copyExamples } from "./examples.js";
import { runProgram, runSource } from "./programs.js";
import { instrument } from "./results.js";
import { shows } from "./shown.js";

function printedBy({ status, output }: Outcome, mustFail: boolean): string {
  if ((status !== 0) !== mustFail) throw new Error(`It exits with ${status}:\n${output}`);
  return output;
}

/** A saved file is checked last, since it may import one that a later command writes. */
async function checkSaved(project: string, path: string): Promise<void> {
  if (/\.[cm]?ts$/.test(path)) await compile(project, [path], { noEmit: true });
  if (!/\.[cm]?[jt]s$/.test(path)) return;
  const source = readFileSync(join(project, path), "utf8");
  if (instrument(source, { inFunctions: false }).lines.length === 0) return;
  printedBy(await runSource(project, path, source, false), false);
}

/** Follows a page from top to bottom in a new project, and gives what went wrong, as `line: problem`. */
export async function checkPage(markdown: string): Promise<string[]> {
  const { blocks, spans } = readPage(markdown);
  const project = createProject();
  cpSync(join(ROOT, "test/package/fixtures"), project, { recursive: true });
  copyExamples(project);
  const problems: string[] = [];
  const saved = new Map<string, number>();

  async function noting<T>(place: number | string, step: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      problems.push(`${place}: ${(error as Error).message}`);
      return undefined;
    }
  }

  /** Gives what the block prints, if it runs. */
  async function follow(block: Block, previous: string | undefined, next?: Block): Promise<string | undefined> {
    const role = classify(block);
    const mustFail = next?.language === "text" && next.excuse === undefined && /^error:/m.test(next.text);
    switch (role.kind) {
      case "commands":
        return runCommands(project, block.text, mustFail);
      case "program":
        return printedBy(await runProgram(project, `line-${block.line}.${block.language}`, block.text), mustFail);
      case "output":
        if (previous === undefined) throw new Error("Output must follow a program or commands that ran.");
        if (!shows(previous, block.text)) throw new Error(`The block before it prints:\n${previous}`);
        return previous;
      case "file":
        save(project, role.path, role.body);
        saved.set(role.path, block.line);
        return undefined;
      case "excerpt":
        if (shows(readFileSync(join(project, role.path), "utf8"), role.body)) return undefined;
        throw new Error(`${role.path} does not have this text.`);
      case "excused":
        return undefined;
    }
  }

  let printed: string | undefined;
  for (const [index, block] of blocks.entries()) {
    printed = await noting(block.line, () => follow(block, printed, blocks[index + 1]));
  }
  for (const [path, line] of saved) await noting(line, () => checkSaved(project, path));
  for (const span of spans) await noting(span, () => scriptOf(span));
  return problems;
}
