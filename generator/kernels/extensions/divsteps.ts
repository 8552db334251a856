import { at, range } from "../../ir/at.js";
import { Value } from "../../ir/value.js";
import type { WordRoutine } from "../../ir/wasm/routine.js";
import type { NumberType } from "../../layout/extensions/numbers.js";
import { split, splitColumn, WordKernel } from "./kernel.js";

/**
 * `(x, y, matrix)`: replaces (x, y) by matrix·(x, y) / b. The division is exact for the pair whose gcd is sought, and
 * modular for the pair that becomes the inverse.
 * @param modulus left out where the binary has it in a table
 */
export function applyDivsteps(
  name: "applyToGcd" | "applyToInverse",
  { count, bits }: NumberType,
  modulus?: bigint,
): WordRoutine {
  const kernel = new WordKernel(name, { x: "word", y: "word", matrix: "word" });
  const matrix = kernel.loadAll("matrix", 4);
  const digits = modulus === undefined ? undefined : kernel.digits(modulus, bits, count);
  const mPrime = (): Value => (modulus === undefined ? kernel.load("mPrime", 0) : kernel.mPrime(modulus, bits));
  const rows = ["x", "y"].map((array, row) => ({ array, row, carry: Value.of(0), quotient: Value.of(0) }));
  for (const j of range(count)) {
    const [x, y] = [kernel.load("x", j).named("x"), kernel.load("y", j).named("y")];
    for (const row of rows) {
      const products = x.times(at(matrix, 2 * row.row)).plus(y.times(at(matrix, 2 * row.row + 1)));
      if (j === 0 && name === "applyToInverse") row.quotient = split(products.times(mPrime()), bits).low;
      const multiple = row.quotient.times(digits?.[j] ?? kernel.load("modulus", j));
      const { low, carry } = splitColumn(products.plus(multiple).plus(row.carry), bits);
      if (j > 0) kernel.store(row.array, j - 1, low);
      row.carry = carry;
    }
  }
  for (const { array, carry } of rows) kernel.store(array, count - 1, carry);
  return kernel.finish();
}
