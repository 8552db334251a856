import type { WordRoutine } from "../../ir/wasm/routine.js";
import { type Crossing, wordCrossings } from "../../layout/extensions/crossings.js";
import { gcdType, type WordLayout } from "../../layout/extensions/layout.js";
import type { Host } from "../../layout/extensions/numbers.js";
import { crossing } from "./crossing.js";
import { applyDivsteps } from "./divsteps.js";
import { fullProduct } from "./full.js";
import { tiledProducts } from "./tiled.js";

export function buildCrossings(list: readonly Crossing[]): WordRoutine[] {
  return list.map(({ name, from, to }) => crossing(name, from, to));
}

/** `mul`, `sqr`, the tiles that they call, and the kernels that cross. */
export function buildPowerKernels(layout: WordLayout, host: Host): WordRoutine[] {
  const products =
    layout.block === 1 ? [fullProduct(layout, "mul"), fullProduct(layout, "sqr")] : tiledProducts(layout);
  return [...products, ...buildCrossings(wordCrossings(host, layout))];
}

export function buildInversionKernels(layout: WordLayout): WordRoutine[] {
  return [applyDivsteps("applyToGcd", gcdType(layout)), applyDivsteps("applyToInverse", gcdType(layout))];
}
