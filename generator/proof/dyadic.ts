import { powerOfTwo } from "../ir/target.js";

/** The largest k for which a non-zero double is a multiple of 2^k. */
export function grainOf(value: number): number {
  let grain = 0;
  let rest = Math.abs(value);
  for (; !Number.isInteger(rest); rest *= 2) grain--;
  for (; rest % 2 === 0; rest /= 2) grain++;
  return grain;
}

/**
 * An exact number mantissa·2^exponent. All the products in one column share one coefficient object, and each object
 * remembers its last sum and product, so a proof does big arithmetic once a column instead of once a product.
 */
export class Dyadic {
  static readonly ZERO: Dyadic = new Dyadic(0n, 0);
  /** ±2^exponent, one object each, by twice the exponent plus one for the minus sign. */
  private static readonly powers = new Map<number, Dyadic>();
  static readonly ONE: Dyadic = Dyadic.shared(1n, 0);
  static readonly MINUS_ONE: Dyadic = Dyadic.shared(-1n, 0);

  private lastAddend: Dyadic | undefined;
  private lastSum: Dyadic | undefined;
  private lastFactor: Dyadic | undefined;
  private lastProduct: Dyadic | undefined;

  constructor(
    readonly mantissa: bigint,
    readonly exponent: number,
  ) {}

  static of(value: number): Dyadic {
    if (value === 0) return Dyadic.ZERO;
    const grain = Number.isSafeInteger(value) && value % 256 !== 0 ? 0 : grainOf(value);
    return new Dyadic(BigInt(value / powerOfTwo(grain)), grain);
  }

  static twoTo(exponent: number): Dyadic {
    return Dyadic.shared(1n, exponent);
  }

  private static shared(mantissa: bigint, exponent: number): Dyadic {
    if (mantissa === 0n) return Dyadic.ZERO;
    if (mantissa !== 1n && mantissa !== -1n) return new Dyadic(mantissa, exponent);
    const key = 2 * exponent + Number(mantissa < 0n);
    const power = Dyadic.powers.get(key) ?? new Dyadic(mantissa, exponent);
    Dyadic.powers.set(key, power);
    return power;
  }

  get isZero(): boolean {
    return this === Dyadic.ZERO || this.mantissa === 0n;
  }

  plus(other: Dyadic): Dyadic {
    if (this.isZero) return other;
    if (other.isZero) return this;
    if (this.lastAddend !== other) {
      const [low, high] = this.exponent <= other.exponent ? [this, other] : [other, this];
      this.lastAddend = other;
      this.lastSum = Dyadic.shared(
        low.mantissa + (high.mantissa << BigInt(high.exponent - low.exponent)),
        low.exponent,
      );
    }
    return this.lastSum as Dyadic;
  }

  times(other: Dyadic): Dyadic {
    if (other === Dyadic.ONE) return this;
    if (this.lastFactor !== other) {
      this.lastFactor = other;
      this.lastProduct = Dyadic.shared(this.mantissa * other.mantissa, this.exponent + other.exponent);
    }
    return this.lastProduct as Dyadic;
  }

  /** The product with a double. It is not remembered, since constants seldom repeat. */
  scaled(factor: number): Dyadic {
    const { mantissa, exponent } = Dyadic.of(factor);
    return Dyadic.shared(this.mantissa * mantissa, this.exponent + exponent);
  }

  negated(): Dyadic {
    return this.times(Dyadic.MINUS_ONE);
  }

  shifted(bits: number): Dyadic {
    return Dyadic.shared(this.mantissa, this.exponent + bits);
  }

  abs(): Dyadic {
    return this.mantissa < 0n ? this.negated() : this;
  }

  isBelow(other: Dyadic): boolean {
    return this.plus(other.negated()).mantissa < 0n;
  }

  /** The largest integer that is not above this. */
  floor(): bigint {
    return this.mantissa << BigInt(this.exponent);
  }

  /** Whether this is an integer multiple of 2^bits. */
  isMultipleOfTwoTo(bits: number): boolean {
    return bits <= this.exponent || BigInt.asUintN(bits - this.exponent, this.mantissa) === 0n;
  }
}
