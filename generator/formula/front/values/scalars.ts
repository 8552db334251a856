import type { Int } from "../graph.js";
import type { Machine } from "../machine.js";
import { isFraction } from "./fractions.js";
import { HOLE } from "./heap.js";
import { isInt32, toInt } from "./integers.js";
import { toResidue } from "./residues.js";
import {
  describe,
  is,
  isBigInt,
  isBoolean,
  isNumber,
  type Residue,
  type Unknown,
  unknown,
  type Value,
} from "./value.js";

/** Values of one type, as run-time values. */
export type Scalars =
  | { readonly kind: "residue"; readonly items: readonly Residue[] }
  | { readonly kind: "number" | "boolean"; readonly items: readonly Int[] };

export function scalarsOf(machine: Machine, values: readonly Value[]): Scalars | undefined {
  if (values.every(isBigInt)) return { kind: "residue", items: values.map((value) => toResidue(machine, value)) };
  if (values.every(isBoolean)) return { kind: "boolean", items: values.map((value) => toInt(machine, value)) };
  if (!values.every(isNumber) || values.some((value) => typeof value === "number" && !isInt32(value))) return undefined;
  return { kind: "number", items: values.map((value) => toInt(machine, value)) };
}

/** Why a run-time choice among these values cannot be made. */
export function mismatch(values: readonly Value[]): Unknown {
  const earlier = values.find((value) => is(value, "unknown"));
  // What is known of a fraction holds on its own path only.
  if (isFraction(earlier)) return unknown(earlier.problem, earlier.hint);
  // A gap on one path is no gap for sure.
  if (earlier) return earlier === HOLE && values.some((value) => value !== HOLE) ? { ...HOLE } : earlier;
  const [first, second] = new Set(values.map(describe));
  if (second !== undefined) {
    return unknown(
      `this is ${first} or ${second}, depending on a run-time value.`,
      "Give it a value of one type on every path.",
    );
  }
  return values.every(isNumber)
    ? unknown("this run-time number may not be a 32-bit integer.", "Keep numbers whole, and below 2 ** 31.")
    : unknown(`this is ${first} that is chosen at run time.`, "Choose between the results of using each one.");
}
