import type { Instruction } from "../ir/program.js";
import { removeDeadCode } from "../ir/reorder.js";

const ARITHMETIC: ReadonlySet<Instruction["op"]> = new Set(["const", "add", "sub", "mul", "round", "floor"]);

/**
 * Drops the arithmetic that nothing uses, such as the inexact sum inside a rounding. An unused load stays: it may still
 * throw, or have an index that depends on a value.
 */
export function withoutDeadArithmetic(body: readonly Instruction[]): Instruction[] {
  return removeDeadCode(body, ({ op }) => !ARITHMETIC.has(op));
}
