/** How the JavaScript of a module spells what is not residue arithmetic. Its printer and its reader both go by this. */
import type { Primitive } from "../formula/primitives.js";
import type { Formula, Place, Routine } from "../formula/program.js";
import { outputsOf } from "../formula/shapes.js";

/**
 * `$0`, `$1` and so on are the operands, and `$at` is a string with the source line, for errors. The helpers are in
 * templates/formulas/. Where residues are arrays of limbs, one that is a result is a further, first argument.
 */
export const SPELLINGS: Readonly<Record<Primitive, string>> = {
  exactAdd: "$0 + $1",
  exactSubtract: "$0 - $1",
  exactMultiply: "$0 * $1",
  exactDivide: "$0 / $1",
  exactRemainder: "$0 % $1",
  exactPower: "$0 ** $1",
  exactAnd: "$0 & $1",
  exactOr: "$0 | $1",
  exactXor: "$0 ^ $1",
  exactShiftLeft: "$0 << $1",
  exactShiftRight: "$0 >> $1",
  exactBelow: "+($0 < $1)",
  exactAtMost: "+($0 <= $1)",
  exactEqual: "+($0 === $1)",
  exactAsUintN: "BigInt.asUintN($0, $1)",
  exactAsIntN: "BigInt.asIntN($0, $1)",
  exactBitLength: "exactBitLength($0)",
  exactChoose: "$0 ? $2 : $1",
  exactOfInteger: "BigInt($0)",
  integerOfExact: "integerOfExact($0, $at)",
  exactOfResidue: "exactOfResidue($0)",
  residueOfExact: "residueOfExact($0)",
  newArray: "newArray($0, $1, $2, $3, $at)",
  arrayLength: "arrayLength($0)",
  resizeArray: "resizeArray($0, $1, $at)",
  loadResidue: "loadResidue($0, $1, $2, $at)",
  loadInteger: "loadInteger($0, $1, $2, $at)",
  loadExact: "loadExact($0, $1, $2, $at)",
  storeResidue: "storeResidue($0, $1, $2, $3, $at)",
  storeInteger: "storeInteger($0, $1, $2, $3, $at)",
  storeExact: "storeExact($0, $1, $2, $3, $at)",
  markArrays: "markArrays()",
  releaseArrays: "releaseArrays($0)",
  // Any text has this form, so a reader has to try it last.
  exactCopy: "$0",
};

export type Callable = Formula | Routine;

export function isRoutine(unit: Callable): unit is Routine {
  return "results" in unit;
}

/** The name of the function that runs its steps, and of the constant that describes its registers. */
export function partNames(unit: Callable): { steps: string; descriptor: string; tables: string } {
  const { name } = unit;
  return isRoutine(unit)
    ? { steps: `${name}$routine`, descriptor: `${name}$routine$frame`, tables: `${name}$routine$table$` }
    : { steps: `${name}$steps`, descriptor: `${name}$formula`, tables: `${name}$table$` };
}

/**
 * The places that the arguments of a call of a routine stand for: the results that it writes through references, and
 * then its parameters. Given a call, its own places in that order.
 */
export function argumentOrder<Operand>(
  results: readonly Place[],
  operands: readonly Operand[],
  byValue: boolean,
): (Place | Operand)[] {
  return [...results.filter(({ op }) => op === "slot" && !byValue), ...operands];
}

/** A result that a function leaves in an entry of an array of the module. `position` is among a routine's results. */
export interface Returned {
  readonly place: Place;
  readonly position: number;
  readonly array: "FORMULA_INTEGERS" | "ROUTINE_BIGINTS";
  readonly index: number;
}

/** @param byValue whether residues are `bigint`s, and not arrays of limbs */
export function returnedBy(unit: Callable, byValue: boolean): Returned[] {
  const places = isRoutine(unit)
    ? unit.results
    : outputsOf(unit).variables.map((variable): Place => ({ op: "variable", variable }));
  let bigints = 0;
  return places.flatMap((place, position): Returned[] => {
    if (place.op === "variable") return [{ place, position, array: "FORMULA_INTEGERS", index: place.variable }];
    return place.op === "exact" || byValue ? [{ place, position, array: "ROUTINE_BIGINTS", index: bigints++ }] : [];
  });
}

/** A key that two places share exactly when they are the same. */
export function placeKey(place: Place): string {
  return `${place.op} ${place.op === "slot" ? place.slot : place.op === "exact" ? place.exact : place.variable}`;
}

/** An export whose name the module cannot declare, such as `new`, is declared with this after it. */
export const ALIAS = "$export";

export function exportNameOf(declared: string): string {
  return declared.endsWith(ALIAS) ? declared.slice(0, -ALIAS.length) : declared;
}
