import { bigintField } from "./bigint-field.js";
import { isResidue } from "./checks.js";
import type { FieldModule } from "./module.js";
import type { Bytes, CurveParams, CurvePoint, PointConstructor, PointMethods } from "./types.js";

/** A point of `bigintPoints`. noble's points have `hasEvenY` too, though their type leaves it out. */
export interface BigintPoint extends PointMethods<bigint, BigintPoint> {
  hasEvenY(): boolean;
}

/**
 * Gives a curve built on `limbField(module)` the `bigint` coordinates that noble's `ecdsa()` and `ecdh()` expect.
 * The arithmetic stays in limbs, and a coordinate is converted only when it is read.
 *
 * No field could do this alone: `ecdsa()` compares an affine x with r by `===` to find the recovery bit.
 *
 * @example
 * const Fp = limbField(fp);
 * const Point = weierstrass(Fp.curveParams(p256.Point.CURVE()), { Fp });
 * const { sign, verify } = ecdsa(bigintPoints(Point, fp), sha256);
 */
export function bigintPoints<E extends object>(
  LimbPoint: PointConstructor<E>,
  module: FieldModule<E>,
): PointConstructor<bigint, BigintPoint> {
  if (typeof LimbPoint !== "function" || typeof LimbPoint.Fp?.ZERO !== "object") {
    throw new TypeError("Point must come from weierstrass() with a limbField as its Fp");
  }
  const Fp = bigintField(module, { isLE: LimbPoint.Fp.isLE, BITS: LimbPoint.Fp.BITS });
  const { fromBigInt, toBigInt } = module;
  // Two modules for one modulus may still store their elements differently.
  if (LimbPoint.Fp.ORDER !== Fp.ORDER || String(LimbPoint.Fp.ONE) !== String(fromBigInt(1n))) {
    throw new RangeError("module must be the one that Point's limbField wraps");
  }
  const { a, b, Gx, Gy, ...orders } = LimbPoint.CURVE();
  const params = Object.freeze({ ...orders, a: toBigInt(a), b: toBigInt(b), Gx: toBigInt(Gx), Gy: toBigInt(Gy) });

  function coordinate(name: string, value: unknown): E {
    if (!isResidue(value, Fp.ORDER)) throw new RangeError(`${name} must be in [0, p)`);
    return fromBigInt(value as bigint);
  }

  class Point implements BigintPoint {
    static readonly BASE: Point = new Point(LimbPoint.BASE);
    static readonly ZERO: Point = new Point(LimbPoint.ZERO);
    static readonly Fp = Fp;
    static readonly Fn = LimbPoint.Fn;
    readonly #inner: CurvePoint<E>;

    constructor(X: bigint | CurvePoint<E>, Y?: bigint, Z?: bigint) {
      this.#inner =
        X instanceof LimbPoint ? X : new LimbPoint(coordinate("X", X), coordinate("Y", Y), coordinate("Z", Z));
      Object.freeze(this);
    }

    static CURVE(): CurveParams<bigint> {
      return params;
    }
    static fromAffine(point: { x: bigint; y: bigint }): Point {
      if (point instanceof Point) throw new TypeError("point must be affine: call toAffine() first");
      return new Point(LimbPoint.fromAffine({ x: coordinate("x", point.x), y: coordinate("y", point.y) }));
    }
    static fromBytes(bytes: Uint8Array): Point {
      return new Point(LimbPoint.fromBytes(bytes));
    }
    static fromHex(hex: string): Point {
      return new Point(LimbPoint.fromHex(hex));
    }

    get X(): bigint {
      return toBigInt(this.#inner.X);
    }
    get Y(): bigint {
      return toBigInt(this.#inner.Y);
    }
    get Z(): bigint {
      return toBigInt(this.#inner.Z);
    }
    get x(): bigint {
      return toBigInt(this.#inner.x);
    }
    get y(): bigint {
      return toBigInt(this.#inner.y);
    }
    toAffine(invertedZ?: bigint): { x: bigint; y: bigint } {
      const { x, y } = this.#inner.toAffine(invertedZ === undefined ? undefined : coordinate("invertedZ", invertedZ));
      return { x: toBigInt(x), y: toBigInt(y) };
    }

    double(): Point {
      return new Point(this.#inner.double());
    }
    negate(): Point {
      return new Point(this.#inner.negate());
    }
    add(other: CurvePoint<bigint>): Point {
      return new Point(this.#inner.add(this.#unwrap(other)));
    }
    subtract(other: CurvePoint<bigint>): Point {
      return new Point(this.#inner.subtract(this.#unwrap(other)));
    }
    multiply(scalar: bigint): Point {
      return new Point(this.#inner.multiply(scalar));
    }
    multiplyUnsafe(scalar: bigint): Point {
      return new Point(this.#inner.multiplyUnsafe(scalar));
    }
    mulAddUnsafe(scalar: bigint, other: CurvePoint<bigint>, otherScalar: bigint): Point {
      return new Point(this.#inner.mulAddUnsafe(scalar, this.#unwrap(other), otherScalar));
    }
    clearCofactor(): Point {
      return new Point(this.#inner.clearCofactor());
    }
    precompute(windowSize?: number, isLazy?: boolean): Point {
      this.#inner.precompute(windowSize, isLazy);
      return this;
    }

    equals(other: CurvePoint<bigint>): boolean {
      return this.#inner.equals(this.#unwrap(other));
    }
    is0(): boolean {
      return this.#inner.is0();
    }
    isTorsionFree(): boolean {
      return this.#inner.isTorsionFree();
    }
    isSmallOrder(): boolean {
      return this.#inner.isSmallOrder();
    }
    hasEvenY(): boolean {
      return !module.isOdd(this.#inner.y);
    }
    assertValidity(): void {
      this.#inner.assertValidity();
    }
    toBytes(isCompressed?: boolean): Bytes {
      return this.#inner.toBytes(isCompressed);
    }
    toHex(isCompressed?: boolean): string {
      return this.#inner.toHex(isCompressed);
    }
    toString(): string {
      return String(this.#inner);
    }

    // This must not name the class: tsc would then route every use of the name through an alias that is still
    // undefined while BASE and ZERO are built.
    #unwrap(other: CurvePoint<bigint>): CurvePoint<E> {
      if (typeof other !== "object" || other === null || !(#inner in other)) {
        throw new TypeError("other must be a point from the same bigintPoints() call");
      }
      return other.#inner;
    }
  }

  Object.freeze(Point.prototype);
  Object.freeze(Point);
  return Point;
}
