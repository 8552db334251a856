/** The kernels with which a formula binary tests for zero and inverts. They serve every instruction set. */
import { at, range } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import { Value } from "../../ir/value.js";
import type { WordRoutine } from "../../ir/wasm/routine.js";
import {
  gcdNumbers,
  type Residues,
  type ResidueUses,
  type Shrinking,
  shrinkings,
} from "../../layout/residue-kernels.js";
import { applyDivsteps } from "../extensions/divsteps.js";
import { split, splitColumn, WordKernel } from "../extensions/kernel.js";

/** Montgomery's steps with a balanced quotient, each of which leaves about m / 2 of a small enough number. */
function shrink({ name, from, to, steps }: Shrinking, modulus: bigint): WordRoutine {
  const { bits } = from;
  const kernel = new WordKernel(name, { out: "word", a: "word" });
  const m = kernel.digits(modulus, bits, Math.max(from.count, to.count));
  const mPrime = kernel.mPrime(modulus, bits);
  const [zero, half] = [Value.of(0), Value.of(powerOfTwo(bits - 1))];
  let columns = kernel.loadAll("a", from.count);
  for (let step = 0; step < steps; step++) {
    const quotient = split(at(columns, 0).times(mPrime).plus(half), bits).low.minus(half);
    const [lowest = zero, next = zero, ...rest] = m.map((digit, i) => quotient.times(digit).plus(columns[i] ?? zero));
    columns = [next.plus(splitColumn(lowest, bits).carry), ...rest];
  }
  const offset = to.balanced ? half : zero;
  let carry = zero;
  for (const index of range(to.count - 1)) {
    const parts = splitColumn((columns[index] ?? zero).plus(offset).plus(carry), bits);
    kernel.store("out", index, parts.low.minus(offset));
    carry = parts.carry;
  }
  kernel.store("out", to.count - 1, (columns[to.count - 1] ?? zero).plus(carry));
  return kernel.finish();
}

export function buildResidueKernels(residues: Residues, { tests, inverts }: ResidueUses): WordRoutine[] {
  const { modulus } = residues;
  const [first, last] = shrinkings(residues);
  if (!inverts) return tests ? [shrink(first, modulus)] : [];
  return [
    shrink(first, modulus),
    shrink(last, modulus),
    applyDivsteps("applyToGcd", gcdNumbers(residues), modulus),
    applyDivsteps("applyToInverse", gcdNumbers(residues), modulus),
  ];
}
