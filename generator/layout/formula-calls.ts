import { isDeepStrictEqual } from "node:util";
/** How the functions of a formula binary call each other. This is part of module format 3. */
import { PRIMITIVES, type Primitive, type Signature, type Sort } from "../formula/primitives.js";
import type { IntegerOperator, Place, Stored } from "../formula/program.js";
import { argumentOrder, type Callable, isRoutine, placeKey, SPELLINGS } from "./formula-spelling.js";

/** A residue is passed by its address. */
export const WASM_TYPES: Readonly<Record<Sort, string>> = { residue: "i32", integer: "i32", exact: "externref" };

export function sortOf({ op }: Place): Sort {
  return op === "slot" ? "residue" : op === "variable" ? "integer" : "exact";
}

/** The primitives that can fail. Like the checked operators, they take the number of their source line last. */
export const TAKES_PLACE: ReadonlySet<Primitive> = new Set(
  (Object.keys(PRIMITIVES) as Primitive[]).filter((primitive) => SPELLINGS[primitive].includes("$at")),
);

export const CHECKED_OPERATORS: ReadonlyMap<IntegerOperator, string> = new Map<IntegerOperator, string>([
  ["+", "plus"],
  ["-", "minus"],
  ["*", "times"],
  ["%", "remainder"],
  ["floorDiv", "floorDiv"],
  ["truncDiv", "truncDiv"],
  [">>>", "shiftUnsigned"],
]);

/**
 * Helpers whose body may stand in place of a call, since not every engine inlines. The operands go into the spare
 * locals first. None of these has a local of its own, or a branch to a label.
 */
export const INLINED: readonly string[] = [
  "plus",
  "minus",
  "times",
  "within",
  "readUint8Array",
  "readInt8Array",
  "arrayLength",
  "loadInteger",
  "storeInteger",
];
export const SPARE_LOCALS = 5;

function typeText(parameters: readonly Sort[], results: readonly Sort[]): string {
  const list = (word: string, sorts: readonly Sort[]): string[] =>
    sorts.length === 0 ? [] : [`(${word} ${sorts.map((sort) => WASM_TYPES[sort]).join(" ")})`];
  return [...list("param", parameters), ...list("result", results)].join(" ");
}

/** A primitive that gives a residue takes the address for it first. */
export function primitiveType(primitive: Primitive): string {
  const { operands, result }: Signature = PRIMITIVES[primitive];
  const place: Sort[] = TAKES_PLACE.has(primitive) ? ["integer"] : [];
  return result === "residue"
    ? typeText([result, ...operands, ...place], [])
    : typeText([...operands, ...place], result ? [result] : []);
}

/** A routine takes the addresses of its residue results, and then its operands. It returns its other results. */
export function conventionOf<Item extends { readonly op: string }>(
  operands: readonly Item[],
  results: readonly Place[],
): { passed: (Item | Place)[]; returned: Place[] } {
  return {
    passed: argumentOrder(results, operands, false),
    returned: results.filter(({ op }) => op !== "slot"),
  };
}

export interface FunctionLayout {
  readonly type: string;
  /** What each local holds, parameters first. A counter and the spare locals follow. */
  readonly locals: readonly Place[];
  readonly parameters: number;
  readonly returned: readonly Place[];
}

export function functionLayout(unit: Callable): FunctionLayout {
  const { passed, returned } = isRoutine(unit)
    ? conventionOf(unit.parameters, unit.results)
    : conventionOf<Place>([], []);
  const taken = new Set(passed.map(placeKey));
  const others = [
    ...unit.variables.map((_, variable): Place => ({ op: "variable", variable })),
    ...unit.exacts.map((_, exact): Place => ({ op: "exact", exact })),
  ].filter((place) => !taken.has(placeKey(place)));
  const type = typeText(passed.map(sortOf), returned.map(sortOf));
  return { type, locals: [...passed, ...others], parameters: passed.length, returned };
}

/** The entries of a function's first table that starts with these. */
export function tableStartingWith({ tables }: Callable, start: readonly unknown[]): readonly Stored[] | undefined {
  return tables.find(({ entries }) => isDeepStrictEqual(entries.slice(0, 2), start))?.entries;
}
