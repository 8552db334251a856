import { dirname, relative, sep } from "node:path";
import { spellSize } from "../common/size.js";
import type { BuiltModule, GeneratedModule } from "../generate.js";
import type { Spec } from "../spec/spec.js";
import { EXIT, type ExitStatus, type Io, printWarning } from "./io.js";
import type { Job } from "./jobs.js";
import { checkReplaceable, displayPath, stateOf, writeChanged } from "./output/disk.js";
import { packageTypeWarning } from "./output/package-type.js";
import type { OutputFile } from "./output/replace.js";
import { pathsOf } from "./output/targets.js";
import { type Progress, startProgress } from "./progress.js";
import { factsAbout } from "./subject.js";

/** A generated file, and what to say of it. */
interface Built extends OutputFile {
  readonly note: string;
  readonly warnings?: readonly string[];
  readonly advice?: string | undefined;
}

function sizeOf(text: string): string {
  return spellSize(Buffer.byteLength(text));
}

/** Mentions `--only` if it would save most of a module. */
function sizeAdvice({ module, shareOfFormulas }: BuiltModule): string | undefined {
  if (shareOfFormulas >= 0.5) return undefined;
  const size = spellSize(Math.round(Buffer.byteLength(module.code) * shareOfFormulas));
  return `Most of it is the general exports. With --only formulas it would be about ${size}.\n`;
}

function printWarnings(files: readonly Pick<Built, "warnings">[], io: Io): void {
  for (const warning of new Set(files.flatMap(({ warnings = [] }) => warnings))) printWarning(io, warning);
}

function planOf({ kind, bits, limbs, limbBits, reduction }: GeneratedModule["summary"], spec: Spec): string {
  if (spec.target === "bigint")
    return `native bigint${kind === "sized" ? `, for any modulus of up to ${bits} bits` : ""}, not constant time`;
  const layout = `${limbs} ${limbs === 1 ? "limb" : "limbs"} of ${limbBits} bits`;
  return kind === "sized" ? `${layout}, for any modulus of up to ${bits} bits` : `${reduction} reduction, ${layout}`;
}

async function generateModule(spec: Spec, progress: Progress, prefix: string): Promise<BuiltModule> {
  const generator = await import("../generate.js");
  return generator.buildModule(spec, (step) => progress.step(prefix + step));
}

/** How the file at `importer` imports the one at `path`. */
function specifierOf(path: string, importer: string): string {
  const specifier = relative(dirname(importer), path).replaceAll(sep, "/");
  return specifier.startsWith("../") ? specifier : `./${specifier}`;
}

async function buildJob({ spec, targets, reading, sources }: Job, progress: Progress, cwd: string): Promise<Built[]> {
  const built = await generateModule(spec, progress, `${displayPath(targets.module, cwd)}: `);
  const { code, declarations, summary, warnings } = built.module;
  const note = reading ? `${factsAbout(reading.value)}; ${planOf(summary, spec)}` : planOf(summary, spec);
  const files: Built[] = [{ path: targets.module, text: code, note, warnings, advice: sizeAdvice(built) }];
  if (targets.declarations !== undefined && declarations !== undefined) {
    files.push({ path: targets.declarations, text: declarations, note: "declarations" });
  }
  if (targets.tests) {
    const { emitTests } = await import("../emit/tests.js");
    const { withFormulasNamed } = await import("../compile/request.js");
    const { path, importPath } = targets.tests;
    files.push({
      path,
      text: emitTests(withFormulasNamed(spec), built.plan, importPath, sources[0] && specifierOf(sources[0], path)),
      note: "tests",
    });
  }
  return files;
}

async function buildAll(jobs: readonly Job[], io: Io): Promise<Built[]> {
  const progress = startProgress(io);
  const files: Built[] = [];
  for (const job of jobs) {
    try {
      files.push(...(await buildJob(job, progress, io.cwd)));
    } catch (error) {
      throw job.locate(error);
    } finally {
      progress.clear();
    }
  }
  return files;
}

/** Generates one module to standard output. */
export async function printModule(spec: Spec, io: Io): Promise<ExitStatus> {
  const progress = startProgress(io);
  const built = await generateModule(spec, progress, "").finally(() => progress.clear());
  const { module } = built;
  io.stdout(module.code);
  io.stderr(
    `Generated a module (${planOf(module.summary, spec)}), ${sizeOf(module.code)}.\n${sizeAdvice(built) ?? ""}`,
  );
  printWarnings([module], io);
  return EXIT.done;
}

/** Writes the files that changed. Every refusal and every failed proof comes before the first write. */
export async function writeModules(jobs: readonly Job[], force: boolean, io: Io): Promise<ExitStatus> {
  for (const path of jobs.flatMap(({ targets }) => pathsOf(targets))) await checkReplaceable(path, force, io.cwd);
  const files = await buildAll(jobs, io);
  const written = await writeChanged(files, io.cwd);
  for (const file of files) {
    const subject = `${displayPath(file.path, io.cwd)} (${file.note})`;
    io.stderr(
      written.includes(file)
        ? `Wrote ${subject}, ${sizeOf(file.text)}.\n${file.advice ?? ""}`
        : `Unchanged: ${subject}.\n`,
    );
  }
  printWarnings(files, io);
  for (const warning of jobs.flatMap(({ targets }) => packageTypeWarning(targets.module, io.cwd) ?? []))
    io.stderr(warning);
  return EXIT.done;
}

/** Names the files that `writeModules` would write, and writes nothing. */
export async function checkModules(jobs: readonly Job[], io: Io): Promise<ExitStatus> {
  const files = await buildAll(jobs, io);
  let outOfDate = 0;
  for (const file of files) {
    const state = await stateOf(file, io.cwd);
    if (state === "current") continue;
    outOfDate++;
    io.stderr(`${state}: ${displayPath(file.path, io.cwd)}\n`);
  }
  printWarnings(files, io);
  const total = `${files.length} generated ${files.length === 1 ? "file" : "files"}`;
  io.stderr(
    outOfDate === 0
      ? `Up to date: ${total}.\n`
      : `Out of date: ${outOfDate} of ${total}. Run the same command without --check.\n`,
  );
  return outOfDate === 0 ? EXIT.done : EXIT.failed;
}
