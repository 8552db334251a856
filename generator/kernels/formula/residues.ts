/** The kernels with which a formula binary tests for zero, inverts and converts. They serve every instruction set. */
import { at, range } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import { Value } from "../../ir/value.js";
import type { WordRoutine } from "../../ir/wasm/routine.js";
import {
  gcdNumbers,
  isOdd,
  lifting,
  type Residues,
  type ResidueUses,
  type Shrinking,
  shrinkings,
  wordCuts,
} from "../../layout/residue-kernels.js";
import { applyDivsteps } from "../extensions/divsteps.js";
import { buildCrossings } from "../extensions/index.js";
import { carried, split, splitColumn, WordKernel } from "../extensions/kernel.js";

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

function lift(residues: Residues): WordRoutine {
  const { name, from, offset } = lifting(residues);
  const { bits, count } = from;
  const kernel = new WordKernel(name, { out: "word", a: "word" });
  const a = kernel.loadAll("a", count);
  const times = offset === undefined ? split(at(a, count - 1).narrowed(), 62).carry.negated() : Value.of(1);
  const digits = kernel.digits(offset ?? residues.modulus, bits, count);
  const columns = a.map((digit, i) => digit.plus(times.times(at(digits, i))));
  kernel.storeAll("out", carried(columns, bits, true));
  return kernel.finish();
}

export function buildResidueKernels(residues: Residues, { tests, inverts, longs }: ResidueUses): WordRoutine[] {
  const { modulus } = residues;
  const [first, last] = shrinkings(residues);
  const routines = isOdd(residues) && (tests || inverts || longs) ? [shrink(first, modulus)] : [];
  if (inverts) {
    const divsteps = ["applyToGcd", "applyToInverse"] as const;
    routines.push(shrink(last, modulus), ...divsteps.map((name) => applyDivsteps(name, gcdNumbers(residues), modulus)));
  }
  return longs ? [...routines, lift(residues), ...buildCrossings(wordCuts(residues))] : routines;
}
