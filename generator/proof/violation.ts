/** What a proof establishes. `syntax` is the precondition of the others: the text was understood. */
export type Property = "exactness" | "closure" | "congruence" | "shape" | "constants" | "syntax";

/** The reason why a proof does not go through. */
export class Violation extends Error {
  override readonly name: string = "Violation";

  constructor(
    readonly property: Property,
    message: string,
    /** The line of the text, when the code was read from one. */
    readonly line?: number,
  ) {
    super(message);
  }
}

/** A magnitude as a power of two, rounded up to a tenth of a bit. */
export function showMagnitude(magnitude: number): string {
  return `2^${(Math.ceil(Math.log2(Math.max(magnitude, 1)) * 10) / 10).toFixed(1)}`;
}
