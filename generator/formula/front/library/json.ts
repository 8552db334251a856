import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { InputError } from "../../../common/errors.js";
import type { FormulaFile } from "../../../spec/formula-sources.js";
import type { Machine } from "../machine.js";
import { placeIn } from "../refusal.js";
import { sized } from "../values/constants.js";
import { newAggregate, newList } from "../values/heap.js";
import { unknown, type Value } from "../values/value.js";

function convert(machine: Machine, data: unknown): Value {
  if (data === null) return unknown("`null` is not part of the formula language.", "Put a number or a string there.");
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

function syntaxError({ path, text }: FormulaFile): InputError {
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch {
    // Too deeply nested for this parser, which is here only to find the place.
  }
  const [first] = errors;
  const place = placeIn(path, text, first?.offset ?? 0);
  return new InputError(
    `${place}: this is not JSON${first ? ` (${printParseErrorCode(first.error)})` : ""}.`,
    'Write large integers as strings, such as "0x1f".',
  );
}

export function jsonValue(machine: Machine, file: FormulaFile): Value {
  let data: unknown;
  try {
    data = JSON.parse(file.text);
  } catch {
    throw syntaxError(file);
  }
  return convert(machine, data);
}
