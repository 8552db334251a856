import { checkAtLeast, checkBits } from "./checks.js";
import { type LayoutOptions, limbCount, resolveLayout } from "./layout.js";
import { checkTerms, productOfPowers, type Term } from "./power.js";

/**
 * Barrett arithmetic on `bigint` for any modulus m ≥ 2, with b = 2^limbBits and k limbs.
 * Every result is in [0, m). Written to be read and tested against: it is slow, and variable-time.
 *
 * @example
 * const context = new BarrettContext(100n, { limbBits: 4 }); // k = 2, μ = 655
 * context.mul(12n, 34n); // 8n
 */
export class BarrettContext {
  readonly modulus: bigint;
  readonly limbBits: number;
  /** The number of limbs: b^k exceeds m. */
  readonly k: number;
  /** ⌊b^(2k) / m⌋. */
  readonly mu: bigint;
  /** Bits in b^k − 1, the largest operand. */
  readonly #operandBits: number;
  /** Bits below the top non-zero limb of m. That much of x is worth less than one m, so the estimate ignores it. */
  readonly #ignoredBits: bigint;

  constructor(modulus: bigint, options: LayoutOptions = {}) {
    const { limbBits, limbs } = resolveLayout(modulus, options);
    this.modulus = modulus;
    this.limbBits = limbBits;
    this.k = limbs;
    this.#operandBits = limbBits * limbs;
    this.#ignoredBits = BigInt(limbBits * (limbCount(modulus, limbBits) - 1));
    this.mu = (1n << BigInt(2 * this.#operandBits)) / modulus;
  }

  /**
   * x mod m, for every 0 ≤ x < b^(2k).
   * @example new BarrettContext(100n).reduce(12345n); // 45n
   */
  reduce(x: bigint): bigint {
    checkBits("x", x, 2 * this.#operandBits);
    const quotient = ((x >> this.#ignoredBits) * this.mu) >> (BigInt(2 * this.#operandBits) - this.#ignoredBits);
    // Cutting x and rounding μ each lose less than 1, so the quotient is short by at most 2.
    let result = x - quotient * this.modulus;
    while (result >= this.modulus) result -= this.modulus;
    return result;
  }

  /** x·y mod m, for 0 ≤ x, y < b^k. */
  mul(x: bigint, y: bigint): bigint {
    checkBits("x", x, this.#operandBits);
    checkBits("y", y, this.#operandBits);
    return this.reduce(x * y);
  }

  /**
   * x^e mod m, for 0 ≤ x < b^k and e ≥ 0. 0⁰ is 1.
   * @example new BarrettContext(1000n).exp(2n, 10n); // 24n
   */
  exp(x: bigint, e: bigint): bigint {
    checkBits("x", x, this.#operandBits);
    checkAtLeast("e", e, 0n);
    return this.multiExp([[x, e]]);
  }

  /**
   * x₀^e₀ · x₁^e₁ ⋯ mod m. The empty product is 1.
   * @example new BarrettContext(50n).multiExp([[2n, 3n], [3n, 2n]]); // 22n
   */
  multiExp(terms: readonly Term[]): bigint {
    checkTerms(terms, this.#operandBits);
    return productOfPowers(terms, 1n, (x, y) => this.mul(x, y));
  }
}
