import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import type { ModuleRequest } from "../input/config/config.js";
import { flagOf } from "../spec/flags.js";

/** Other text is passed on as it is, for validation to refuse with the option's range. */
export function integer(text: string): number | string {
  return /^\d+$/.test(text) ? Number(text) : text;
}

function names(list: string, earlier: string[] = []): string[] {
  return [...earlier, ...list.split(/[\s,]+/).filter((name) => name !== "")];
}

/** Adds the argument and flags that say what a module holds, which `generate`, `explain` and `compare` share. */
export function withModuleFlags(command: Command): Command {
  return command
    .argument("[modulus]", "a number, an expression in quotes, or a preset name")
    .allowExcessArguments()
    .option("--from <file>", "read the modulus from text, PEM, DER or JWK; - is standard input")
    .option("--pick <name>", "which of several numbers in that file, by name or place")
    .option("--limbs <count>", "the modulus comes at run time, and fits this many limbs", integer)
    .option("--bits <count>", "the modulus comes at run time, and has at most this many bits", integer)
    .option("--reduction <kind>", "auto (the default), montgomery, barrett or solinas")
    .option("--limb-bits <width>", "the limb width; by default the planner chooses it", integer)
    .option("--wasm", "run powers, formulas and vectors as embedded WebAssembly")
    .option("--formulas <file>", "compile the functions of this TypeScript or JavaScript file into the module")
    .option("--vectors", "add functions on whole vectors of residues, and the NTT")
    .option(
      "--only <exports>",
      "keep only these exports, separated by commas; `formulas` means all the formulas",
      names,
    )
    .option("--target <limbs|bigint>", "bigint: the same exports on native bigint, which is small and needs no JIT");
}

/** The request that a command's arguments and flags make. */
export function requestOf(args: readonly string[], flags: ModuleRequest): ModuleRequest {
  if (args.length > 1) {
    throw new InputError(
      `Expected one modulus, but got ${args.length} arguments.`,
      'Put an expression in quotes, as in "2^255 - 19". An output file goes after --out.',
    );
  }
  return args.length === 0 ? flags : { ...flags, modulus: args[0] };
}

/**
 * Whether a command is about the modules of a config file, and not about one that its flags describe.
 * @throws InputError if it is a mixture
 */
export function isForConfig(request: ModuleRequest, config: string | undefined): boolean {
  const hasSubject = (request.modulus ?? request.from ?? request.limbs ?? request.bits) !== undefined;
  if (hasSubject && config === undefined) return false;
  const [stray] = Object.keys(request);
  if (stray === undefined) return true;
  if (config !== undefined) {
    throw new InputError(
      `${stray === "modulus" ? "A modulus" : flagOf(stray)} cannot be used with --config.`,
      "Each module's options go in the config file.",
    );
  }
  throw new InputError(
    `${flagOf(stray)} needs a modulus, and none was given.`,
    "Give a modulus, --from, --limbs or --bits. The modules of a config file take their options from that file.",
  );
}
