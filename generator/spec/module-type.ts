/** A `bigint` or big-endian bytes. Only the functions on plain `bigint` take a negative one. */
type Exponent = bigint | Uint8Array;

/**
 * What every generated module and every context has, with `E` for its `Element`. A function that takes one serves any
 * modulus, and the compiler still keeps the elements of two modules apart.
 * @example
 * function cube<E>(F: ModularRing<E>, a: E): E {
 *   const out = F.create();
 *   F.sqr(out, a);
 *   F.mul(out, out, a);
 *   return out;
 * }
 */
export interface ModularRing<E> {
  readonly MODULUS: bigint;
  readonly MU: bigint;
  readonly BITS: number;
  readonly BYTES: number;
  readonly LIMB_BITS: number;
  readonly LIMBS: number;
  readonly MAX_SMALL: number;
  readonly REDUCTION: "montgomery" | "barrett" | "solinas";
  readonly create: () => E;
  readonly one: () => E;
  readonly fromBigInt: (x: bigint) => E;
  readonly toBigInt: (a: E) => bigint;
  readonly fromBytesBE: (bytes: Uint8Array) => E;
  readonly fromBytesLE: (bytes: Uint8Array) => E;
  readonly reduceBytesBE: (bytes: Uint8Array) => E;
  readonly reduceBytesLE: (bytes: Uint8Array) => E;
  readonly toBytesBE: (a: E) => Uint8Array;
  readonly toBytesLE: (a: E) => Uint8Array;
  readonly fromRaw: (x: bigint) => E;
  readonly toRaw: (a: E) => bigint;
  readonly mul: (out: E, a: E, b: E) => void;
  readonly sqr: (out: E, a: E) => void;
  readonly add: (out: E, a: E, b: E) => void;
  readonly sub: (out: E, a: E, b: E) => void;
  readonly neg: (out: E, a: E) => void;
  readonly copy: (out: E, a: E) => void;
  readonly mulSmall: (out: E, a: E, k: number) => void;
  readonly dot: (out: E, as: readonly E[], bs: readonly E[]) => void;
  readonly select: (out: E, flag: number, a: E, b: E) => void;
  readonly swap: (flag: number, a: E, b: E) => void;
  readonly equals: (a: E, b: E) => boolean;
  readonly isZero: (a: E) => boolean;
  readonly isOdd: (a: E) => boolean;
  readonly pow: (out: E, a: E, e: Exponent) => void;
  readonly powVartime: (out: E, a: E, e: Exponent) => void;
  readonly multiPow: (out: E, terms: readonly (readonly [E, Exponent])[]) => void;
  readonly fixedBase: (g: E, exponentBits: number) => { readonly pow: (out: E, e: Exponent) => void };
  readonly inv: (out: E, a: E) => boolean;
  readonly invVartime: (out: E, a: E) => boolean;
  readonly batchInv: (outs: readonly E[], as: readonly E[]) => boolean;
  readonly modPow: (x: bigint, e: Exponent) => bigint;
  readonly modPowVartime: (x: bigint, e: Exponent) => bigint;
  readonly modMultiPow: (terms: readonly (readonly [bigint, Exponent])[]) => bigint;
  readonly modInv: (x: bigint) => bigint;
  readonly wipe: (...elements: E[]) => void;
}

/** A module with an odd modulus, or a context from `createMontgomery`. */
export interface OddModularRing<E> extends ModularRing<E> {
  readonly M_PRIME: bigint;
  readonly R_MOD_M: bigint;
  readonly R2_MOD_M: bigint;
  readonly jacobi: (a: E) => -1 | 0 | 1;
}

/** A module whose modulus is an odd prime. */
export interface PrimeField<E> extends OddModularRing<E> {
  readonly sqrt: (out: E, a: E) => boolean;
  readonly isSquare: (a: E) => boolean;
  readonly modSqrt: (x: bigint) => bigint | undefined;
}

/** `NoInfer`, for TypeScript before 5.4. */
type Given<T> = [T][T extends unknown ? 0 : never];

/** The rest of every module and context, with `L` for its `Loose` and `W` for its `Wide`. Join it on with `&`. */
export interface LazyArithmetic<E, L, W> {
  readonly createLoose: () => L;
  readonly createWide: () => W;
  readonly wideFromBigInt: (x: bigint) => W;
  readonly addLoose: (loose: L, a: E, b: E) => void;
  readonly subLoose: (loose: L, a: E, b: E) => void;
  readonly mul: (out: E, a: Given<E | L>, b: Given<E | L>) => void;
  readonly sqr: (out: E, a: Given<E | L>) => void;
  readonly mulWide: (wide: W, a: E, b: E) => void;
  readonly sqrWide: (wide: W, a: E) => void;
  readonly reduce: (out: E, wide: W) => void;
  readonly wipe: (...values: Given<E | L | W>[]) => void;
}
