/** Repeats work in WebAssembly while an engine goes from its first compiler to its best, and checks every result. */
import { poseidon2 } from "../../examples/poseidon/formula.js";
import { ladder } from "../../examples/x25519/formula.js";
import { power } from "../support/integers.js";
import type { Expect, Field } from "./check-field.js";

const ROUNDS = 12;
const ROUND_MS = 10;

async function whileOptimising(what: string, compute: () => unknown, expected: unknown, expect: Expect) {
  for (let round = 0; round < ROUNDS; round++) {
    const end = performance.now() + ROUND_MS;
    let result = compute();
    while (result === expected && performance.now() < end) result = compute();
    expect(`${what} (round ${round})`, result, expected);
    // Some engines install compiled WebAssembly from the event loop.
    await new Promise((resolve) => setTimeout(resolve));
  }
}

export async function checkTiers(F: Field, m: bigint, expect: Expect) {
  const [x, e] = [power(2n, m - 2n, m), (m * 5n) / 7n];
  const odd = m % 2n === 1n;
  const compute = () => [F.modPow(m - x, e), odd ? (F.modInv(x) * x) % m : 1n].join();
  await whileOptimising("a power and an inverse", compute, [power(m - x, e, m), 1n].join(), expect);
}

const SCALAR = Uint8Array.from({ length: 32 }, (_, i) => 251 - 7 * i);

/** A call of each compiled example, by its folder. The formula itself, on `bigint`, gives the answer. */
const FORMULAS = {
  poseidon: (formulas) => formulas.poseidon2([-1n, 3n ** 150n]),
  x25519: (formulas) => formulas.ladder(SCALAR, 3n ** 150n),
};

export async function checkFormula(example: keyof typeof FORMULAS, module: Field, expect: Expect) {
  const call = FORMULAS[example];
  await whileOptimising(example, () => call(module), call({ poseidon2, ladder }), expect);
}
