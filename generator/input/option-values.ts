import { InputError, OptionError } from "../common/errors.js";
import { alternatives, didYouMean, quoted } from "../common/suggest.js";
import { flagOf } from "../spec/flags.js";
import type { FormulaSources } from "../spec/formula-sources.js";
import { loadFormulas } from "./formula-files.js";
import { checkModulusRange } from "./limits.js";
import { parseModulus } from "./modulus.js";

/** A value of any type, for a message. */
export function shown(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "number" || typeof value === "boolean" || value === null || value === undefined)
    return String(value);
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** The modulus that a `bigint`, an exact number or a text stands for. */
export function modulusValue(value: unknown): bigint {
  if (typeof value === "bigint") return checkModulusRange(value);
  if (typeof value === "string") return parseModulus(value).value;
  if (typeof value !== "number") {
    throw new InputError(`The modulus must be a bigint, a number or a string, not ${shown(value)}.`);
  }
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    throw new InputError(
      "The modulus is a number of 2^53 or more, so it may already have been rounded.",
      'Write it as a string, such as "2^255 - 19", or as a bigint.',
    );
  }
  if (!Number.isInteger(value)) throw new InputError(`The modulus ${value} is not an integer.`);
  return checkModulusRange(BigInt(value));
}

/** An optional integer from `min` to `max`. */
export function integerValue(
  option: string,
  value: unknown,
  min: number,
  max: number,
  hint?: string,
): number | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw new OptionError(
    option,
    `${flagOf(option)} must be an integer from ${min} to ${max}, not ${shown(value)}.`,
    hint,
  );
}

/** An optional word out of `choices`. */
export function choiceValue<T extends string>(option: string, value: unknown, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw new OptionError(
    option,
    `${flagOf(option)} must be ${alternatives(choices)}, not ${shown(value)}.`,
    typeof value === "string" ? didYouMean(value, choices) : undefined,
  );
}

/** A switch that is off unless given. */
export function switchValue(option: string, value: unknown): boolean {
  if (value === undefined || typeof value === "boolean") return value ?? false;
  throw new OptionError(option, `${option} must be true or false, not ${shown(value)}.`);
}

/** The name goes into comments, strings and a shell command, so it may hold nothing that ends any of them. */
export function nameValue(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "string" && /^[A-Za-z0-9][\w.+ -]{0,63}$/.test(value) && !value.endsWith(" ")) return value;
  throw new OptionError(
    "name",
    `--name cannot be ${shown(value)}.`,
    "Use up to 64 ASCII letters, digits, inner spaces and . _ + -, starting with a letter or a digit.",
  );
}

/** Export names, sorted and without repeats, so that their order never changes the module. */
export function onlyValue(value: unknown): string[] | undefined {
  if (value === undefined) return undefined;
  const hint = 'List export names, such as "mul" and "sqr".';
  if (!Array.isArray(value)) throw new OptionError("only", `only must be an array, not ${shown(value)}.`, hint);
  if (value.length === 0) throw new OptionError("only", "--only names no export.", hint);
  for (const name of value) {
    if (typeof name !== "string" || !/^[\p{ID_Start}_]\p{ID_Continue}{0,255}$/u.test(name)) {
      throw new OptionError("only", `--only holds ${shown(name)}, which is not the name of an export.`, hint);
    }
  }
  return [...new Set<string>(value)].sort();
}

/** The files of the formulas at a path, which is relative to `folder`. */
export function formulasValue(value: unknown, folder: string): FormulaSources | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "string" && value !== "") return loadFormulas(value, folder).sources;
  throw new InputError(`--formulas must be the path of a TypeScript file, not ${shown(value)}.`);
}
