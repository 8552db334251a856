import { type Command, Option } from "commander";
import { InputError } from "../../common/errors.js";
import type { ModuleRequest } from "../../input/config/config.js";
import { examples } from "../help.js";
import type { ExitStatus, Io, Session } from "../io.js";
import type { Job } from "../jobs.js";
import { isForConfig, requestOf, withModuleFlags } from "../module-flags.js";

interface RunFlags {
  readonly config?: string;
  readonly check?: boolean;
  readonly force?: boolean;
}

async function runJobs(jobs: readonly Job[], { check, force = false }: RunFlags, io: Io): Promise<ExitStatus> {
  const { checkSourcesAreKept } = await import("../jobs.js");
  checkSourcesAreKept(jobs, io.cwd);
  const { checkModules, writeModules } = await import("../build.js");
  return check ? checkModules(jobs, io) : writeModules(jobs, force, io);
}

async function generateFromConfig(flags: RunFlags, io: Io): Promise<ExitStatus> {
  const { configJobs } = await import("../jobs.js");
  return runJobs(await configJobs(flags.config, io, 'generate "2^255 - 19" --out field.ts'), flags, io);
}

async function generateOne(request: ModuleRequest, flags: RunFlags, io: Io): Promise<ExitStatus> {
  const { printReading, resolveSubject } = await import("../subject.js");
  if (request.out !== undefined && request.out !== "-") {
    const { jobFor } = await import("../jobs.js");
    const job = await jobFor(request, request.out, io);
    printReading(job, io);
    return runJobs([job], flags, io);
  }
  if (flags.check) throw new InputError("--check needs a file to compare with.", "Name it with --out.");
  if (request.tests)
    throw new InputError("--tests writes a file beside the module.", "Name the module's file with --out.");
  const subject = await resolveSubject(request, io);
  printReading(subject, io);
  const { printModule } = await import("../build.js");
  return printModule(subject.spec, io);
}

export function addGenerate(program: Command, { io, finish }: Session): void {
  withModuleFlags(program.command("generate"))
    .summary("write a module for a modulus, for a size, or for each entry of a config file")
    .description(
      "Write a module of modular arithmetic. With no modulus or size, build every module in limbsmith.config.json.",
    )
    .option("-o, --out <file>", "write .ts, .mts, .js, .mjs or .cjs (with declarations), not standard output")
    .option("--name <label>", "a label for the header")
    .option("--language <ts|js|cjs>", "the language on standard output; --out sets it by itself")
    .option("--tests", "write a vitest file beside the module")
    .option("--config <file>", "build this config file, not limbsmith.config.json")
    .addOption(new Option("--check", "write nothing, and exit with 1 if a file is stale").conflicts("force"))
    .option("--force", "overwrite a file that limbsmith did not generate")
    .addHelpText(
      "after",
      examples([
        'limbsmith generate "2^255 - 19" --out field.ts',
        "limbsmith generate bn254-fr --only mul,sqr --out fr.js",
        "limbsmith generate --from dhparam.pem --out group.ts --tests",
        "limbsmith generate curve25519-fp --formulas curve.ts --out fast.ts",
        "limbsmith generate --bits 2048 --out rsa.ts",
        "limbsmith generate --check",
      ]),
    )
    .action(async (_modulus: unknown, all: ModuleRequest & RunFlags, command: Command) => {
      const { config, check, force, ...moduleFlags } = all;
      const request = requestOf(command.args, moduleFlags);
      finish(await (isForConfig(request, config) ? generateFromConfig(all, io) : generateOne(request, all, io)));
    });
}
