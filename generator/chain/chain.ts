/** register[out] = (register[left] squared `squarings` times) · register[right]. */
export interface ChainStep {
  /** Never 0. May equal `left`. Differs from `right` when `squarings` > 0, so the squarings can run in place here. */
  readonly out: number;
  readonly left: number;
  /** Undefined when the step only squares. */
  readonly right: number | undefined;
  readonly squarings: number;
}

/** A straight-line program that raises the value in register 0 to a fixed power, and leaves that register alone. */
export interface Chain {
  readonly steps: readonly ChainStep[];
  /** How many registers the steps use, counting register 0. */
  readonly registers: number;
  /** The register that ends up holding the power. It is 0 only for the exponent 1, which needs no steps. */
  readonly result: number;
  readonly squarings: number;
  readonly multiplications: number;
}
