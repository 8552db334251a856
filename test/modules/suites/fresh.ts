import { checkPrimeSync } from "node:crypto";
import { expect, test } from "vitest";
import type { GenerateOptions } from "../../../generator/index.js";
import { toSpec } from "../../../generator/input/options.js";
import { checkExhaustively } from "../../support/checks/exhaustive.js";
import { checkContexts, checkModule } from "../../support/checks/index.js";
import { twoTo } from "../../support/integers.js";
import { fresh, type Sized } from "../../support/modules.js";
import { Subject } from "../../support/subject.js";
import { contextModuli } from "./moduli.js";

export function titleOf(options: GenerateOptions): string {
  const shorten = (text: string): string => (text.length > 40 ? `${text.slice(0, 12)}… (${text.length} digits)` : text);
  return Object.entries(options)
    .map(([name, value]) => `${name} ${shorten(String(value))}`)
    .join(", ");
}

function modulusOf(options: GenerateOptions): bigint {
  const spec = toSpec(options);
  if (spec.kind !== "fixed") throw new Error("these options have no modulus");
  return spec.modulus;
}

/** Generates a fixed module and runs every check on it. A small modulus is also tested exhaustively. */
export function testFixed(options: GenerateOptions, effort: number = 2): void {
  test(`${titleOf(options)}: every operation is right`, async () => {
    const m = modulusOf(options);
    const loaded = await fresh(options);
    const { module, code } = loaded;
    expect(module.REDUCTION).toBe(options.reduction ?? module.REDUCTION);
    expect(module.LIMB_BITS).toBe(options.limbBits ?? module.LIMB_BITS);
    expect(module.backend?.()).toBe(options.wasm ? "wasm" : undefined);
    checkModule(loaded, m, effort);
    if (m <= 257n) checkExhaustively(new Subject(module, m, code), true);
  });
}

export function testComposite(m: bigint): void {
  test(`the composite ${m} gets no square roots`, async () => {
    expect(checkPrimeSync(m)).toBe(false);
    const loaded = await fresh({ modulus: m });
    expect(Object.keys(loaded.module).filter((name) => /sqrt|isSquare/i.test(name))).toEqual([]);
    checkModule(loaded, m, 1);
  });
}

/** Generates a limb-count module, and runs every check on each `stride`th of the moduli that strain it. */
export function testSized(options: GenerateOptions, stride: number = 1): void {
  test(`${titleOf(options)}: contexts are right`, async () => {
    const loaded = await fresh<Sized>(options);
    const { LIMBS, LIMB_BITS, MAX_BITS, createBarrett } = loaded.module;
    expect([LIMBS, LIMB_BITS]).toEqual([options.limbs ?? LIMBS, options.limbBits ?? LIMB_BITS]);
    expect(MAX_BITS).toBeGreaterThanOrEqual(options.bits ?? 2);
    expect(() => createBarrett(twoTo(MAX_BITS))).toThrow(RangeError);
    const moduli = contextModuli(MAX_BITS, LIMB_BITS).filter((_, i) => i % stride === 1 % stride);
    for (const m of new Set([...moduli, twoTo(MAX_BITS) - 1n])) checkContexts(loaded, m, 1);
    expect(Reflect.get(createBarrett(2n), "backend")?.()).toBe(options.wasm ? "wasm" : undefined);
  });
}
