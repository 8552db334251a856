import { type Candidate, found } from "../candidates.js";
import { ambiguousCurve } from "../preset-names.js";

/** A key on a named curve holds no modulus: reading it fails with the presets to choose from. */
export function curveKey(curve: string): Candidate {
  const name = /^[\w. -]{1,30}$/.test(curve) ? curve : "an unknown curve";
  return {
    name: `a key on ${name}`,
    read() {
      throw ambiguousCurve(curve, `The elliptic curve (${name})`);
    },
  };
}

/** The two moduli of a curve that is given by its parameters. */
export function explicitCurve(prime: bigint, order: bigint): Candidate[] {
  return [found("prime", prime, "the field prime of a curve"), found("order", order, "the group order of a curve")];
}
