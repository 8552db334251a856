import { boundsOf, type Layout } from "./plan.js";
import { magnitudeOf, outputRanges, type RadixChange, signedRanges, unsignedRanges } from "./radix.js";

/** How a formula's residues cross between the limbs of JavaScript and those of its WebAssembly. */
export interface Crossing {
  /** From the digits of a residue in [0, m) to an element. */
  readonly enter: RadixChange;
  /** From an element to a `Wide`. */
  readonly leave: RadixChange;
}

export function crossingOf(host: Layout, wasm: Layout): Crossing {
  return {
    enter: {
      from: { bits: host.limbBits, ranges: unsignedRanges(host.limbBits, host.limbs, host.bits) },
      to: { bits: wasm.limbBits, count: wasm.limbs, balanced: true },
    },
    leave: {
      from: { bits: wasm.limbBits, ranges: signedRanges(boundsOf(wasm, "Element")) },
      to: { bits: host.limbBits, count: 2 * host.limbs, balanced: true },
    },
  };
}

/** Whether what crosses is within the bounds on the other side. */
export function crossesWithinBounds(host: Layout, wasm: Layout): boolean {
  const { enter, leave } = crossingOf(host, wasm);
  const within = (change: RadixChange, bounds: readonly number[]): boolean =>
    outputRanges(change).every((ends, index) => magnitudeOf(ends) <= (bounds[index] ?? 0));
  return within(enter, boundsOf(wasm, "Element")) && within(leave, boundsOf(host, "Wide"));
}
