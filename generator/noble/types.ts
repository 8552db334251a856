// The shapes that @noble/curves expects, declared here so that limbsmith does not depend on it.

/** `Uint8Array<ArrayBuffer>`, in a form that TypeScript before 5.7 reads too. */
export type Bytes = ReturnType<typeof Uint8Array.of>;

/** A field as noble's `IField<T>` describes it. Methods take any `Operand`, and never change their arguments. */
export interface Field<T, Operand = T> {
  readonly ORDER: bigint;
  readonly BITS: number;
  readonly BYTES: number;
  readonly isLE: boolean;
  readonly ZERO: T;
  readonly ONE: T;
  create(a: Operand): T;
  isValid(a: Operand): boolean;
  isValidNot0(a: Operand): boolean;
  is0(a: Operand): boolean;
  isOdd?(a: Operand): boolean;
  eql(a: Operand, b: Operand): boolean;
  neg(a: Operand): T;
  add(a: Operand, b: Operand): T;
  sub(a: Operand, b: Operand): T;
  mul(a: Operand, b: Operand | bigint): T;
  sqr(a: Operand): T;
  /** The four methods that end in N may leave their result unreduced. */
  addN(a: Operand, b: Operand): T;
  subN(a: Operand, b: Operand): T;
  mulN(a: Operand, b: Operand | bigint): T;
  sqrN(a: Operand): T;
  /** Variable-time in the exponent. */
  pow(a: Operand, exponent: bigint): T;
  /** Throws when there is no inverse. */
  inv(a: Operand): T;
  div(a: Operand, b: Operand | bigint): T;
  /** Zero gives zero; any other entry without an inverse throws. */
  invertBatch(values: Operand[]): T[];
  /** Either of the two roots. Throws when there is none. */
  sqrt(a: Operand): T;
  /** `b` if the condition holds, else `a`. */
  cmov(a: Operand, b: Operand, condition: boolean): T;
  toBytes(a: Operand): Bytes;
  fromBytes(bytes: Uint8Array, skipValidation?: boolean): T;
}

/** The curve y² = x³ + ax + b over the field of order p, with a generator of order n and cofactor h. */
export interface CurveParams<T> {
  readonly p: bigint;
  readonly n: bigint;
  readonly h: bigint;
  readonly a: T;
  readonly b: T;
  readonly Gx: T;
  readonly Gy: T;
}

/** The members of a point with coordinates of type T, whose operations give a P. */
export interface PointMethods<T, P> {
  readonly X: T;
  readonly Y: T;
  readonly Z: T;
  readonly x: T;
  readonly y: T;
  double(): P;
  negate(): P;
  add(other: CurvePoint<T>): P;
  subtract(other: CurvePoint<T>): P;
  multiply(scalar: bigint): P;
  multiplyUnsafe(scalar: bigint): P;
  mulAddUnsafe(scalar: bigint, other: CurvePoint<T>, otherScalar: bigint): P;
  clearCofactor(): P;
  precompute(windowSize?: number, isLazy?: boolean): P;
  equals(other: CurvePoint<T>): boolean;
  is0(): boolean;
  isTorsionFree(): boolean;
  isSmallOrder(): boolean;
  assertValidity(): void;
  toAffine(invertedZ?: T): { x: T; y: T };
  toBytes(isCompressed?: boolean): Bytes;
  toHex(isCompressed?: boolean): string;
}

/** A point as noble's `WeierstrassPoint<T>` describes it. */
export interface CurvePoint<T> extends PointMethods<T, CurvePoint<T>> {}

/** What noble's `weierstrass()` returns. */
export interface PointConstructor<T, P = CurvePoint<T>> {
  new (X: T, Y: T, Z: T): P;
  readonly BASE: P;
  readonly ZERO: P;
  readonly Fp: Field<T>;
  readonly Fn: Field<bigint>;
  CURVE(): CurveParams<T>;
  fromAffine(point: { x: T; y: T }): P;
  fromBytes(bytes: Uint8Array): P;
  fromHex(hex: string): P;
}
