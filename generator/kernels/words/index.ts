import type { WordRoutine } from "../../ir/wasm/routine.js";
import { type Crossing, crossings, gcdCrossings } from "../../plan/words/crossings.js";
import { elementType, gcdType, type WordLayout } from "../../plan/words/layout.js";
import type { Host } from "../../plan/words/numbers.js";
import { crossing } from "./crossing.js";
import { applyDivsteps } from "./divsteps.js";
import { fullProduct } from "./full.js";
import { tiledProducts } from "./tiled.js";

export function buildCrossings(list: readonly Crossing[]): WordRoutine[] {
  return list.map(({ name, from, to }) => crossing(name, from, to));
}

/** `mul`, `sqr`, `enter`, `leave`, and the tiles that they call. */
export function buildPowerKernels(layout: WordLayout, host: Host): WordRoutine[] {
  const products =
    layout.block === 1 ? [fullProduct(layout, "mul"), fullProduct(layout, "sqr")] : tiledProducts(layout);
  return [...products, ...buildCrossings(crossings(host, elementType(layout)))];
}

export function buildInversionKernels(host: Host): WordRoutine[] {
  const type = gcdType(host.bits);
  return [
    applyDivsteps("applyToGcd", type),
    applyDivsteps("applyToInverse", type),
    ...buildCrossings(gcdCrossings(host)),
  ];
}
