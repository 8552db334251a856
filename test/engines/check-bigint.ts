/** The checks of modules on native `bigint` that run on each engine. They use nothing that Hermes lacks. */
import { checkVectors, type VectorModule } from "../modules/vectors/check-vectors.js";
import { checkField, type Expect } from "./check-field.js";

export interface Subjects {
  readonly fixed: readonly VectorModule[];
  readonly sized: VectorModule;
  /** Calls of formulas, with what their source gives, each as `spell` gives it. */
  readonly formulas: readonly (readonly [name: string, call: () => unknown, expected: string])[];
}

export interface Plan {
  readonly effort: number;
  /** What `backend()` should say, if the modules have it. */
  readonly backend?: "wasm" | "js";
}

export interface Tally {
  checks: number;
  failures: string[];
}

export const spell = (value: unknown): string =>
  JSON.stringify(value, (_, item) => (typeof item === "bigint" ? `${item}n` : item));

export function checkBigint({ fixed, sized, formulas }: Subjects, { effort, backend }: Plan): Tally {
  const tally: Tally = { checks: 0, failures: [] };
  const expectIn =
    (where: string): Expect =>
    (what, actual, expected) => {
      tally.checks++;
      if (typeof actual === typeof expected && String(actual) === String(expected)) return;
      tally.failures.push(`${where}: ${what} gave ${actual}, not ${expected}`);
    };
  const large = (1n << 256n) - 189n;
  const contexts = [sized.createMontgomery(3n), sized.createMontgomery(large), sized.createBarrett(large - 1n)];
  for (const F of [...fixed, ...contexts]) {
    const expect = expectIn(`--target bigint, ${F.REDUCTION}, ${F.BITS} bits`);
    expect("backend", F.backend?.(), backend);
    checkField(F, F.MODULUS, effort, expect);
    if (F.createVector) checkVectors(F, 16, expect);
  }
  for (const [name, call, expected] of formulas) expectIn("--target bigint")(name, spell(call()), expected);
  return tally;
}
