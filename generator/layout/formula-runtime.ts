/** What the code that all formulas share is told about them. */
import type { Formula, Shape } from "../formula/program.js";
import { arraysOf, partsOf } from "../formula/shapes.js";
import { primitivesIn, routinesIn } from "../formula/units.js";
import { ARRAY_BYTES, ARRAY_BYTES_LIMIT } from "./formula-arrays.js";

/** The data of templates/formulas/runtime.hbs, apart from WebAssembly. A part that no formula uses is left out. */
export function runtimeData(formulas: readonly Formula[], bigint: boolean): Record<string, unknown> {
  const routines = routinesIn(formulas);
  const units = [...formulas, ...routines];
  const hasArrays =
    formulas.some((formula) => arraysOf(formula).length > 0) ||
    [...primitivesIn(formulas)].some((primitive) => /array/i.test(primitive));
  return {
    bigint,
    register: bigint ? "Cell" : "Limbs",
    integers: units.reduce((most, { variables }) => Math.max(most, variables.length), 0),
    exacts: formulas.some(({ exacts }) => exacts.length > 0),
    routines: routines.length > 0,
    arrays: hasArrays,
    arrayLimit: { ...ARRAY_BYTES, bytes: ARRAY_BYTES_LIMIT, mebibytes: ARRAY_BYTES_LIMIT / 2 ** 20 },
  };
}

export type Plain = string | number | readonly Plain[] | { readonly [key: string]: Plain };

/** A shape as the `EntryShape` of templates/formulas/crossing-arrays.hbs. */
function entryShapeOf(shape: Shape): Plain {
  switch (shape.kind) {
    case "residue":
      return { kind: shape.kind, field: shape.slot };
    case "number":
    case "boolean":
      return { kind: shape.kind, field: shape.variable };
    case "exact":
      return { kind: shape.kind, field: shape.exact };
    case "array": {
      const { type, variable, widths, item } = shape;
      return {
        kind: "array",
        type,
        field: variable,
        widths: [widths.residues, widths.integers, widths.exacts],
        item: entryShapeOf(item),
      };
    }
    case "list":
    case "object":
      return { kind: shape.kind, parts: partsOf(shape).map(([key, part]) => [key, entryShapeOf(part)]) };
    default:
      throw new Error("internal error: bytes in an entry of an array");
  }
}

/** The entries of a formula's constant `f$shapes`, and where each of its arrays is among them. */
export function shapeTableOf(formula: Formula): { shapes: Plain[]; indexOf(array: Shape): number } {
  const keyOf = (array: Shape): string => JSON.stringify(entryShapeOf(array));
  const distinct = new Map(arraysOf(formula).map((array) => [keyOf(array), array]));
  const indexes = new Map([...distinct.keys()].map((key, index) => [key, index]));
  return { shapes: [...distinct.values()].map(entryShapeOf), indexOf: (array) => indexes.get(keyOf(array)) ?? -1 };
}
