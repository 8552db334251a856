import { type ParseError, parse, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../../../common/errors.js";
import { type FormulaFile, shownPath } from "../../../spec/formula-sources.js";
import type { Machine } from "../machine.js";
import { placeIn, type Reason } from "../refusal.js";
import { sized } from "../values/constants.js";
import { newAggregate, newList } from "../values/heap.js";
import { unknown, type Value } from "../values/value.js";

/** A number whose digits no `number` holds. `keys` lead to it, and `what` is a noun phrase for it. */
export interface Inexact extends Reason {
  readonly keys: readonly (string | number)[];
  readonly what: string;
}

const AS_STRINGS = 'Write large integers as strings, such as "0x1f".';
const MAX_INEXACT = 10_000;

/** In place of an inexact number. */
class Rounded {
  readonly reason: Reason;

  constructor(reason: Reason) {
    this.reason = reason;
  }
}

function convert(machine: Machine, data: unknown): Value {
  if (data === null) return unknown("`null` is not part of the formula language.", "Put a number or a string there.");
  if (data instanceof Rounded) return unknown(data.reason.problem, data.reason.hint);
  if (typeof data !== "object") return sized(machine, data as number | string | boolean);
  return machine.nested(machine.now.site, () =>
    Array.isArray(data)
      ? newList(
          machine,
          data.map((item) => convert(machine, item)),
        )
      : newAggregate(
          machine,
          "object",
          Object.entries(data).map(([key, item]) => [key, convert(machine, item)]),
        ),
  );
}

function syntaxError(file: FormulaFile): InputError {
  const errors: ParseError[] = [];
  try {
    parse(file.text, errors, { disallowComments: true });
  } catch {
    // Too deeply nested for this parser, which is here only to find the place.
  }
  const [first] = errors;
  const offset = first?.offset ?? 0;
  const isInteger = /^-?(?:0[box][\da-f]|\d+n)/i.test(
    /-?\w*$/.exec(file.text.slice(0, offset).slice(-80)) + file.text.slice(offset),
  );
  return new InputError(
    `${placeIn(shownPath(file), file.text, offset)}: this is not JSON${first ? ` (${printParseErrorCode(first.error)})` : ""}.`,
    isInteger ? AS_STRINGS : "JSON has keys in double quotes, no comments, and no comma before a closing bracket.",
  );
}

function isRounded(literal: string): boolean {
  const value = Math.abs(Number(literal));
  if (value <= Number.MAX_SAFE_INTEGER || value === Number.POSITIVE_INFINITY) return value > Number.MAX_SAFE_INTEGER;
  const [, whole = "", fraction = "", exponent = "0"] = /(\d+)(?:\.(\d+))?(?:e(.+))?/i.exec(literal) ?? [];
  const shift = Number(exponent) - fraction.length;
  return (
    BigInt(whole + fraction) * 10n ** BigInt(Math.max(shift, 0)) !== BigInt(value) * 10n ** BigInt(Math.max(-shift, 0))
  );
}

/** The numbers of a JSON file that parsing rounds. It throws if the file is not JSON. */
export function inexactNumbers(file: FormulaFile): Inexact[] {
  const { text } = file;
  dataOf(file);
  const found: Inexact[] = [];
  if (!/(?:^|[\s,:[])-?(?:[\d.]{16}|[\d.]+e)/i.test(text)) return found;
  const onLiteralValue = (
    value: unknown,
    offset: number,
    length: number,
    line: number,
    column: number,
    keys: () => Inexact["keys"],
  ): void => {
    if (typeof value !== "number" || !isRounded(text.slice(offset, offset + length))) return;
    const place = `${shownPath(file)}:${line + 1}:${column + 1}`;
    const problem = `the number at ${place} would be rounded, as JSON numbers of 2^53 or more are.`;
    const what = `the number at ${place}, which JSON rounds unless it is written as a string,`;
    if (found.push({ keys: keys(), what, problem, hint: AS_STRINGS }) > MAX_INEXACT)
      throw new InputError(`${place}: ${problem}`, AS_STRINGS);
  };
  try {
    visit(text, { onLiteralValue });
  } catch (error) {
    throw error instanceof RangeError
      ? new InputError(`${shownPath(file)}:1:1: the file is nested too deeply.`, "Flatten it.")
      : error;
  }
  return found;
}

function dataOf(file: FormulaFile): unknown {
  try {
    return JSON.parse(file.text);
  } catch {
    throw syntaxError(file);
  }
}

export function jsonValue(machine: Machine, file: FormulaFile): Value {
  const root = { data: dataOf(file) };
  for (const inexact of machine.isFormat2 ? [] : inexactNumbers(file)) {
    const keys = ["data", ...inexact.keys];
    const holder = keys
      .slice(0, -1)
      .reduce<object>((part, key) => Object(Object.getOwnPropertyDescriptor(part, key)?.value), root);
    Reflect.defineProperty(holder, keys.at(-1) as string, { value: new Rounded(inexact) });
  }
  return convert(machine, root.data);
}
