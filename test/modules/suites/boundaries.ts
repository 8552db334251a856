import { expect, test } from "vitest";
import { choosePlan } from "../../../generator/compile/best-plan.js";
import { chooseWasmPlan } from "../../../generator/compile/best-wasm-plan.js";
import type { GenerateOptions } from "../../../generator/index.js";
import { toSpec } from "../../../generator/input/options.js";
import { checkModule } from "../../support/checks/index.js";
import { tileSide, wasmLimbs } from "../../support/header.js";
import { fresh } from "../../support/modules.js";
import { pseudoMersenne, randomEven, randomOdd } from "./moduli.js";

type Options = GenerateOptions & { readonly modulus: bigint };

/** For each reduction, a modulus of any length. */
export const FAMILIES = {
  montgomery: (bits) => ({ modulus: randomOdd(bits), reduction: "montgomery" }),
  "odd barrett": (bits) => ({ modulus: randomOdd(bits), reduction: "barrett" }),
  "even barrett": (bits) => ({ modulus: randomEven(bits), reduction: "barrett" }),
  solinas: (bits) => ({ modulus: pseudoMersenne(bits), reduction: "solinas" }),
} satisfies Record<string, (bits: number) => Options>;

export type Family = keyof typeof FAMILIES;

export const FAMILY_NAMES = Object.keys(FAMILIES) as Family[];

const quiet = (): void => {};

function plannedLimbs(options: Options): number {
  const spec = toSpec(options);
  const { plan } = choosePlan(spec, quiet);
  return (options.wasm ? chooseWasmPlan(spec, plan, quiet).plan : plan).limbs;
}

/** A length that fits `limbs` limbs when one more bit does not. Asking the planner keeps this true as it is tuned. */
function boundary(optionsFor: (bits: number) => Options, limbs: number, wasm: boolean): number {
  const [narrow, wide] = wasm ? [27, 30] : [23, 26];
  let [fits, overflows] = [narrow * limbs - 8, wide * limbs + 1];
  while (overflows - fits > 1) {
    const middle = (fits + overflows) >> 1;
    if (plannedLimbs(optionsFor(middle)) <= limbs) fits = middle;
    else overflows = middle;
  }
  return fits;
}

export function testBoundary(family: Family, limbs: number, wasm: boolean = false): void {
  test(`${family} is right on both sides of the step from ${limbs} ${wasm ? "Wasm " : ""}limbs to more`, async () => {
    const optionsFor = (bits: number): Options => ({ ...FAMILIES[family](bits), wasm });
    const bits = boundary(optionsFor, limbs, wasm);
    for (const options of [optionsFor(bits), optionsFor(bits + 1)]) {
      const loaded = await fresh(options);
      const { LIMBS, BITS, REDUCTION, backend } = loaded.module;
      expect((wasm ? wasmLimbs(loaded.code) : LIMBS) > limbs).toBe(BITS > bits);
      expect(tileSide(loaded.code) > 0).toBe(LIMBS > 23);
      expect([REDUCTION, backend?.()]).toEqual([options.reduction, wasm ? "wasm" : undefined]);
      checkModule(loaded, options.modulus, 2);
    }
  });
}

/** Limb counts, and the side of their tiles. Each side comes with and without a ragged edge. */
export const TILINGS: readonly (readonly [limbs: number, side: number])[] = [
  [24, 8],
  [25, 8],
  [26, 8],
  [27, 9],
  [28, 7],
  [29, 7],
  [30, 10],
  [31, 10],
  [37, 9],
  [38, 9],
];

export function testTiling(family: Family, limbs: number, side: number): void {
  test(`${family} is right on ${limbs} limbs in tiles of ${side}`, async () => {
    const limbBits = limbs < 28 ? 24 : 23;
    const options = { ...FAMILIES[family](limbs * limbBits - 6), limbBits };
    const loaded = await fresh(options);
    expect([loaded.module.LIMBS, tileSide(loaded.code)]).toEqual([limbs, side]);
    checkModule(loaded, options.modulus, 2);
  });
}
