/** `NoInfer<T>`, in a form that TypeScript before 5.4 reads too. */
type Given<T> = [T][T extends unknown ? 0 : never];

/** The part of a generated module, or of a limb-count module's context, that the adapter calls. */
export interface FieldModule<E extends object> {
  readonly MODULUS: bigint;
  readonly BITS: number;
  readonly BYTES: number;
  readonly MAX_SMALL: number;
  create(): E;
  fromBigInt(x: bigint): E;
  toBigInt(a: E): bigint;
  fromBytesBE(bytes: Uint8Array): E;
  fromBytesLE(bytes: Uint8Array): E;
  toBytesBE(a: E): Uint8Array;
  toBytesLE(a: E): Uint8Array;
  copy(out: E, a: E): void;
  neg(out: E, a: E): void;
  add(out: E, a: E, b: E): void;
  sub(out: E, a: E, b: E): void;
  // These two also accept a Loose, which must not be inferred as part of E.
  mul(out: E, a: Given<E>, b: Given<E>): void;
  sqr(out: E, a: Given<E>): void;
  mulSmall(out: E, a: E, k: number): void;
  equals(a: E, b: E): boolean;
  isZero(a: E): boolean;
  isOdd(a: E): boolean;
  select(out: E, flag: 0 | 1, a: E, b: E): void;
  powVartime(out: E, a: E, e: bigint): void;
  inv(out: E, a: E): boolean;
  batchInv(outs: E[], as: E[]): boolean;
  /** Absent unless the modulus is known to be prime. */
  sqrt?(out: E, a: E): boolean;
}

const REQUIRED_EXPORTS = [
  ...(["MODULUS", "BITS", "BYTES", "MAX_SMALL", "create", "fromBigInt", "toBigInt"] as const),
  ...([
    "fromBytesBE",
    "fromBytesLE",
    "toBytesBE",
    "toBytesLE",
    "copy",
    "neg",
    "add",
    "sub",
    "mul",
    "mulSmall",
  ] as const),
  ...(["sqr", "equals", "isZero", "isOdd", "select", "powVartime", "inv", "batchInv"] as const),
];

/** Fails at once on a trimmed or wrong module, which would otherwise show up as a signature that does not verify. */
export function checkModule<E extends object>(module: FieldModule<E>): void {
  if (typeof module !== "object" || module === null) {
    throw new TypeError('module must be a generated module, as in: import * as fp from "./field.js"');
  }
  const missing = REQUIRED_EXPORTS.filter((name) => module[name] === undefined);
  if (missing.length > 0) {
    throw new TypeError(`module lacks ${missing.join(", ")}. Pass a whole module, generated without --only.`);
  }
}
