import { type Command, Option } from "commander";
import { InputError } from "../../common/errors.js";
import type { Comparison, RequestWithFormulas } from "../../compare/comparison.js";
import type { ModuleRequest } from "../../input/config/config.js";
import type { Spec } from "../../spec/spec.js";
import { examples } from "../help.js";
import { EXIT, type ExitStatus, type Io, type Session } from "../io.js";
import type { Job } from "../jobs.js";
import { integer, isForConfig, requestOf, withModuleFlags } from "../module-flags.js";
import { startProgress } from "../progress.js";

interface CompareFlags {
  readonly config?: string;
  readonly inputs?: string;
  readonly seed?: number | string;
  readonly json?: boolean;
}

/** These only say how `generate` writes its files, so that its command line can be pasted. */
const UNUSED_FLAGS = ["-o, --out <file>", "--name <label>", "--language <name>", "--tests", "--force"];

function hasFormulas(spec: Spec): spec is RequestWithFormulas {
  return spec.kind === "fixed" && spec.formulas !== undefined;
}

async function subjectsOf(
  request: ModuleRequest,
  config: string | undefined,
  io: Io,
): Promise<Pick<Job, "spec" | "locate">[]> {
  if (isForConfig(request, config))
    return (await import("../jobs.js")).configJobs(config, io, "compare bn254-fr --formulas hash.ts");
  const { printReading, resolveSubject } = await import("../subject.js");
  const subject = await resolveSubject(request, io);
  printReading(subject, io);
  return [{ spec: subject.spec, locate: (error) => error }];
}

async function compare(request: ModuleRequest, flags: CompareFlags, io: Io): Promise<ExitStatus> {
  const { integerValue } = await import("../../input/option-values.js");
  const seed = integerValue("seed", flags.seed, 0, Number.MAX_SAFE_INTEGER) ?? 1;
  const subjects = (await subjectsOf(request, flags.config, io)).flatMap(({ spec, locate }) =>
    hasFormulas(spec) ? { spec, locate } : [],
  );
  if (subjects.length === 0)
    throw new InputError(
      "There are no formulas to compare.",
      'Name their file with --formulas, or with "formulas" in the config file.',
    );
  io.stderr("This runs the source and all that it imports, with no sandbox.\n");
  const { checkInputNames, readInputs } = await import("../../compare/given-inputs.js");
  const { exportedFunctions } = await import("../../formula/front/index.js");
  const { compareFormulas } = await import("../../compare/comparison.js");
  const { formatComparison } = await import("../../compare/verdict.js");
  const inputs = flags.inputs === undefined ? undefined : await readInputs(flags.inputs, io.cwd);
  if (inputs)
    checkInputNames(
      inputs,
      subjects.flatMap(({ spec }) => exportedFunctions(spec.formulas, spec.modulus)),
    );
  const line = startProgress(io);
  const progress = (step: string): void => (io.isTerminal ? line.step(step) : io.stderr(`… ${step}\n`));
  const modules: Comparison[] = [];
  for (const { spec, locate } of subjects) {
    const comparison = await compareFormulas(spec, { inputs, seed, progress })
      .catch((error: unknown) => Promise.reject(locate(error)))
      .finally(() => line.clear());
    if (!flags.json) io.stdout(`${modules.length > 0 ? "\n" : ""}${formatComparison(comparison)}`);
    modules.push(comparison);
  }
  const ok = modules.every(({ functions }) => functions.every((one) => one.ok));
  if (flags.json) io.stdout(`${JSON.stringify({ ok, seed, modules }, null, 2)}\n`);
  return ok ? EXIT.done : EXIT.failed;
}

export function addCompare(program: Command, { io, finish }: Session): void {
  const command = withModuleFlags(program.command("compare"))
    .summary("run formulas beside their source, and say which kind of module to take")
    .description(
      "Run the source of formulas, with no sandbox, and each kind of module on the same inputs, and print the speed and size of each. With no modulus, do so for every module in limbsmith.config.json that has formulas.",
    )
    .option("--config <file>", "compare the modules of this config file")
    .option("--inputs <file>", "argument lists, for functions with preconditions: JSON, or a module that exports them")
    .option("--seed <number>", "another seed for the inputs", integer)
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      examples([
        "limbsmith compare bn254-fr --formulas hash.ts",
        "limbsmith compare secp256k1-fp --formulas curve.ts --only multiply --inputs points.json",
        "limbsmith compare --json",
      ]),
    )
    .action(async (_modulus: unknown, all: ModuleRequest & CompareFlags & { force?: boolean }) => {
      const { config, inputs, seed, json, force, ...moduleFlags } = all;
      finish(await compare(requestOf(command.args, moduleFlags), all, io));
    });
  for (const flag of UNUSED_FLAGS) command.addOption(new Option(flag).hideHelp());
}
