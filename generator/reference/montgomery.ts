import { checkAtLeast, checkBits } from "./checks.js";
import { type LayoutOptions, resolveLayout } from "./layout.js";
import { checkTerms, productOfPowers, type Term } from "./power.js";

/**
 * Montgomery arithmetic on `bigint` for any odd modulus m ≥ 3, with b = 2^limbBits and R = b^limbs.
 * Every result is in [0, m). Written to be read and tested against: it is slow, and variable-time.
 *
 * @example
 * const context = new MontgomeryContext(97n, { limbBits: 4 }); // R = 256
 * const product = context.mul(context.toMontgomery(20n), context.toMontgomery(5n));
 * context.fromMontgomery(product); // 3n
 */
export class MontgomeryContext {
  readonly modulus: bigint;
  readonly limbBits: number;
  readonly limbs: number;
  /** b^limbs, which exceeds m. */
  readonly R: bigint;
  /** The value in [0, b) with m·m′ ≡ −1 (mod b). */
  readonly mPrime: bigint;
  /** R mod m: the Montgomery form of 1. */
  readonly rModM: bigint;
  /** R² mod m: a Montgomery product with it brings a value into Montgomery form. */
  readonly r2ModM: bigint;
  readonly #bitsOfR: number;

  constructor(modulus: bigint, options: LayoutOptions = {}) {
    const { limbBits, limbs } = resolveLayout(modulus, options);
    if (modulus % 2n === 0n) throw new RangeError("modulus must be odd; use BarrettContext for an even one");
    this.modulus = modulus;
    this.limbBits = limbBits;
    this.limbs = limbs;
    this.#bitsOfR = limbBits * limbs;
    this.R = 1n << BigInt(this.#bitsOfR);
    this.mPrime = negatedInverse(modulus, limbBits);
    this.rModM = this.R % modulus;
    this.r2ModM = (this.R * this.R) % modulus;
  }

  /**
   * x·R⁻¹ mod m, for every 0 ≤ x < R².
   * @example new MontgomeryContext(97n, { limbBits: 4 }).reduce(5n * 256n); // 5n
   */
  reduce(x: bigint): bigint {
    checkBits("x", x, 2 * this.#bitsOfR);
    let result = this.#divideByR(x);
    // An x above m·R can leave almost R + m, too much to subtract away when R dwarfs m.
    // A Montgomery product with the form of 1 keeps the residue and brings it below 3m.
    if (result >= 2n * this.modulus) result = this.#divideByR(result * this.rModM);
    while (result >= this.modulus) result -= this.modulus;
    return result;
  }

  /** The Montgomery product x·y·R⁻¹ mod m, for 0 ≤ x, y < R. */
  mul(x: bigint, y: bigint): bigint {
    checkBits("x", x, this.#bitsOfR);
    checkBits("y", y, this.#bitsOfR);
    return this.reduce(x * y);
  }

  /** x·R mod m, for 0 ≤ x < R. */
  toMontgomery(x: bigint): bigint {
    return this.mul(x, this.r2ModM);
  }

  /** x·R⁻¹ mod m, for 0 ≤ x < R. */
  fromMontgomery(x: bigint): bigint {
    return this.mul(x, 1n);
  }

  /**
   * x^e mod m on plain values, for 0 ≤ x < R and e ≥ 0. 0⁰ is 1.
   * @example new MontgomeryContext(97n).exp(2n, 10n); // 54n
   */
  exp(x: bigint, e: bigint): bigint {
    return this.fromMontgomery(this.expMontgomery(this.toMontgomery(x), e));
  }

  /**
   * x₀^e₀ · x₁^e₁ ⋯ mod m on plain values. The empty product is 1.
   * @example new MontgomeryContext(97n).multiExp([[2n, 3n], [3n, 2n]]); // 72n
   */
  multiExp(terms: readonly Term[]): bigint {
    checkTerms(terms, this.#bitsOfR);
    return this.fromMontgomery(this.multiExpMontgomery(terms.map(([x, e]) => [this.toMontgomery(x), e])));
  }

  /** Like `exp`, with the base and the result in Montgomery form: a·R gives a^e·R mod m. */
  expMontgomery(x: bigint, e: bigint): bigint {
    checkBits("x", x, this.#bitsOfR);
    checkAtLeast("e", e, 0n);
    return this.multiExpMontgomery([[x, e]]);
  }

  /** Like `multiExp`, with the bases and the result in Montgomery form. */
  multiExpMontgomery(terms: readonly Term[]): bigint {
    checkTerms(terms, this.#bitsOfR);
    return productOfPowers(terms, this.rModM, (x, y) => this.mul(x, y));
  }

  /** A value congruent to x·R⁻¹ and below x/R + m. Each round adds the multiple of m that clears the low limb. */
  #divideByR(x: bigint): bigint {
    const shift = BigInt(this.limbBits);
    const mask = (1n << shift) - 1n;
    let value = x;
    for (let round = 0; round < this.limbs; round++) {
      const quotient = ((value & mask) * this.mPrime) & mask;
      value = (value + quotient * this.modulus) >> shift;
    }
    return value;
  }
}

/** −m⁻¹ mod 2^bits for an odd m: sets, lowest first, each bit at which m·result + 1 is not yet zero. */
function negatedInverse(m: bigint, bits: number): bigint {
  let result = 0n;
  for (let bit = 0n; bit < bits; bit++) {
    result |= (m * result + 1n) & (1n << bit);
  }
  return result;
}
