import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { onTestFinished } from "vitest";
import { run } from "../../generator/cli/run.js";

/** A temporary folder with these files in it, in which the command line runs in process. */
export function project(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "limbsmith-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const path = (name) => join(cwd, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    cwd,
    path,
    write,
    read: (name) => readFileSync(path(name), "utf8"),
    list: (folder = ".") => readdirSync(path(folder)).sort(),
    async run(args, stdin = "") {
      const output = { stdout: "", stderr: "" };
      const status = await run(typeof args === "string" ? args.split(" ") : args, {
        cwd,
        stdin: () => Readable.from([Buffer.from(stdin)]),
        stdout: (text) => (output.stdout += text),
        stderr: (text) => (output.stderr += text),
        isTerminal: false,
      });
      return { status, ...output };
    },
  };
}
