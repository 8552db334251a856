import type { Layout } from "./plan.js";

/** How many 64-bit cells at the start of WebAssembly memory are the quotient array. This is part of module format 1. */
export function quotientCells({ limbs }: Layout): number {
  return limbs + 16;
}
