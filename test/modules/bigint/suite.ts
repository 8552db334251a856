import { expect } from "vitest";
import type { GenerateOptions } from "../../../generator/index.js";
import { CHECKS, effortFor, FIXED_CHECKS } from "../../support/checks/index.js";
import { bytesBE, power, twoTo } from "../../support/integers.js";
import { contextsFor, fresh } from "../../support/modules.js";
import { checkVectors } from "../vectors/check-vectors.js";
import { expectEqual } from "../vectors/modules.js";
import { BigintSubject, loadAsOnHermes } from "./subject.js";

/** The length of an exponent chooses among three ways to take a power. */
function checkExponents({ field, m, random }: BigintSubject): void {
  const x = random.below(m);
  for (const bits of [1, 4, 5, 47, 48, 49, 52, 53, 130]) {
    for (const e of [twoTo(bits - 1), twoTo(bits) - 1n, random.ofBits(bits)]) {
      const results = [e, bytesBE(e, (bits >> 3) + 2)].map((exponent) => field.modPowVartime(x, exponent));
      expect(results, `${e}`).toEqual([power(x, e, m), power(x, e, m)]);
    }
  }
}

/** Generates a fixed module on `bigint`, and runs every check on both of its ways to reduce. */
export async function checkFixed(options: GenerateOptions & { modulus: bigint }, effort: number) {
  const { code, module } = await fresh({ ...options, target: "bigint" });
  for (const field of [module, loadAsOnHermes(code)]) {
    const subject = new BigintSubject(field, options.modulus);
    for (const check of [...Object.values(FIXED_CHECKS), checkExponents])
      check(subject, effortFor(options.modulus, effort));
    if (options.vectors) checkVectors(field, 64, expectEqual);
  }
  return { code, module };
}

export async function checkSized(options: GenerateOptions, moduli: readonly bigint[]) {
  const { code, module } = await fresh({ ...options, target: "bigint" });
  for (const sized of [module, loadAsOnHermes(code)]) {
    for (const m of moduli) {
      for (const field of contextsFor(sized, m)) {
        for (const check of [...Object.values(CHECKS), checkExponents]) check(new BigintSubject(field, m), 1);
      }
    }
  }
  return { code, module };
}

/** The same exports and constants, and the same answers where the checks would take another: raw values and roots. */
export function expectInterchangeable(field, onLimbs): void {
  const kinds = (module) => Object.entries(module).map(([name, x]) => [name, typeof x === "function" ? x.length : x]);
  expect(Object.fromEntries(kinds(field))).toEqual(Object.fromEntries(kinds(onLimbs)));
  for (let x = 0n; x < 24n; x++) {
    const [own, other] = [field, onLimbs].map((F) => [F.toRaw(F.fromBigInt(x ** 40n)), F.modSqrt?.(x ** 7n)]);
    expect(own).toEqual(other);
  }
}
