import { relative, resolve } from "node:path";
import { blaming, InputError, OptionError } from "../common/errors.js";
import { bitLength } from "../common/integers.js";
import { isPrime } from "../common/primality.js";
import type { Reading } from "../input/candidates.js";
import type { ModuleRequest } from "../input/config/config.js";
import { MAX_FILE_BYTES } from "../input/limits.js";
import { parseModulus, parseModulusFile } from "../input/modulus.js";
import { toSpec } from "../input/options.js";
import { presetEqualTo } from "../spec/presets.js";
import type { Spec } from "../spec/spec.js";
import { spellNumber } from "../spec/spelling.js";
import type { Io } from "./io.js";
import { whileShowing } from "./progress.js";
import { inputLabel, readInput } from "./read-input.js";

/** Above this size the primality test can take seconds. */
const SLOW_PRIMALITY_BITS = 6000;

/** A validated request, and how its modulus was read. */
export interface Subject {
  readonly spec: Spec;
  readonly reading: Reading | undefined;
}

async function readModulusFile(from: string, pick: string | undefined, io: Io): Promise<Reading> {
  let prefix = "";
  try {
    const bytes = await readInput(from, io, MAX_FILE_BYTES);
    prefix = `${inputLabel(from)}: `;
    return parseModulusFile(bytes, pick);
  } catch (error) {
    throw error instanceof InputError ? new OptionError("from", prefix + error.problem, error.hint) : error;
  }
}

async function readModulus({ modulus, from, pick, limbs, bits }: ModuleRequest, io: Io): Promise<Reading | undefined> {
  if (from === undefined) {
    if (pick !== undefined) throw new OptionError("pick", "--pick chooses a number from a file, so it needs --from.");
    if (modulus === undefined) return undefined;
    return blaming("modulus", () => parseModulus(String(modulus)));
  }
  if ((modulus ?? limbs ?? bits) !== undefined) {
    throw new OptionError("from", "--from cannot be used with a modulus, --limbs or --bits.", "Give only one of them.");
  }
  return readModulusFile(from, pick?.toString(), io);
}

/** Reads the modulus of a request, wherever it is, and validates the options. Its paths are relative to `folder`. */
export async function resolveSubject(request: ModuleRequest, io: Io, folder: string = io.cwd): Promise<Subject> {
  const reading = await readModulus(request, { ...io, cwd: folder });
  const { from, pick, out, tests, ...rest } = request;
  // Messages name the formulas' files from the working folder.
  const formulas =
    rest.formulas && folder !== io.cwd ? relative(io.cwd, resolve(folder, rest.formulas)) : rest.formulas;
  return { spec: toSpec({ ...rest, formulas, modulus: reading?.value }, io.cwd), reading };
}

/** "255 bits, prime, preset curve25519-fp". */
export function factsAbout(m: bigint): string {
  const preset = presetEqualTo(m);
  const kind = isPrime(m) ? "prime" : `${m % 2n === 0n ? "even" : "odd"}, not prime`;
  return `${bitLength(m)} bits, ${kind}${preset ? `, preset ${preset.name}` : ""}`;
}

/** Says what was understood, so that a misreading shows at once. */
export function printReading({ reading }: Subject, io: Io): void {
  if (reading === undefined) return;
  const spelling = spellNumber(reading.value);
  const short = spelling.length <= 40 ? spelling : `${spelling.slice(0, 14)}...${spelling.slice(-12)}`;
  const describe = (): string => factsAbout(reading.value);
  const slow = bitLength(reading.value) > SLOW_PRIMALITY_BITS;
  const facts = slow ? whileShowing(io, "testing whether the modulus is prime", describe) : describe();
  io.stderr(`Modulus ${short} (${facts}), read as ${reading.form}.\n`);
}
