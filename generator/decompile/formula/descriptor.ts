import type { Formula } from "../../formula/program.js";
import { byteArraysOf, inputsOf, outputsOf } from "../../formula/shapes.js";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { identifierName, lineOf, notUnderstood } from "../syntax.js";
import { bigIntOf, fieldsOf, integerOf, itemsOf } from "./literals.js";

const FIELDS = ["registers", "steps", "constants"] as const;
const WASM_FIELDS = [
  "index",
  "firstConstant",
  "registersIn",
  "integersIn",
  "registersOut",
  "integersOut",
  "arrays",
] as const;

/** What the module tells its runtime about a formula. */
export interface Descriptor {
  readonly registers: number;
  readonly constants: readonly bigint[];
}

/** @param place the formula's number and that of its first constant, in a module with WebAssembly */
export function readDescriptor(
  text: ModuleText,
  formula: Formula,
  place: { index: number; firstConstant: number } | undefined,
): Descriptor {
  const fields = fieldsOf(text, `${formula.name}$formula`, place ? [...FIELDS, ...WASM_FIELDS] : FIELDS);
  if (identifierName(fields.steps) !== `${formula.name}$steps`)
    notUnderstood(fields.steps, "these are not the formula's steps");
  const registers = integerOf(fields.registers);
  if (registers < formula.slots.length) notUnderstood(fields.registers, "these are too few registers");
  if (place) {
    const [inputs, outputs] = [inputsOf(formula), outputsOf(formula)];
    const expected = {
      ...place,
      registersIn: inputs.slots,
      integersIn: inputs.variables,
      registersOut: outputs.slots,
      integersOut: outputs.variables,
      arrays: byteArraysOf(formula).length,
    };
    for (const name of WASM_FIELDS) {
      const found = typeof expected[name] === "number" ? integerOf(fields[name]) : itemsOf(fields[name]).map(integerOf);
      if (String(found) === String(expected[name])) continue;
      throw new Violation("constants", `${name} is not what the formula needs`, lineOf(fields[name]));
    }
  }
  return { registers, constants: itemsOf(fields.constants).map(bigIntOf) };
}
