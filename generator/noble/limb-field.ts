import { checkBoolean, isResidue, notAnElement } from "./checks.js";
import { createEncoding, type EncodingOptions } from "./encoding.js";
import { checkModule, type FieldModule } from "./module.js";
import type { Bytes, CurveParams, Field } from "./types.js";

/** The options of noble's `Field()`. */
export interface LimbFieldOptions extends EncodingOptions {
  /** Replaces the module's square root, where it matters which of the two roots comes back. */
  readonly sqrt?: (a: bigint) => bigint;
}

interface LimbMethods<E> extends Field<E, E | bigint> {
  isOdd(a: E | bigint): boolean;
  /** Converts a, b, Gx and Gy to elements, ready for `weierstrass()`. */
  curveParams(params: CurveParams<bigint>): CurveParams<E>;
}

/**
 * A noble field on a module's own elements. Every method also takes a `bigint` in place of an element.
 * `Field<E>` comes last so that `weierstrass()` infers E, not `E | bigint`, as the type of a coordinate.
 */
export type LimbField<E> = LimbMethods<E> & Field<E>;

/**
 * Wraps a generated module as a field for noble's `weierstrass()`. Values stay in limbs, and each result is a new
 * element. For `ecdsa()` and `ecdh()`, pass the curve through `bigintPoints`.
 *
 * @example
 * import * as fp from "limbsmith/generated/p256-fp";
 * const Fp = limbField(fp);
 * const Point = weierstrass(Fp.curveParams(p256.Point.CURVE()), { Fp });
 * fp.toBigInt(Point.BASE.double().x);
 */
export function limbField<E extends object>(module: FieldModule<E>, options: LimbFieldOptions = {}): LimbField<E> {
  checkModule(module);
  const { isLE, BITS, BYTES, isNative, encode, decode } = createEncoding(module, options);
  const { sqrt } = options;
  if (sqrt !== undefined && typeof sqrt !== "function")
    throw new TypeError(`sqrt must be a function, not ${typeof sqrt}`);

  // Every field made here shares this code's inline caches, so a lookup on `module` in a hot method would turn
  // polymorphic with the second field. The kernels are read once instead.
  const { MODULUS, create, fromBigInt, copy, neg, add, sub, mul, mulSmall, sqr, equals, isZero } = module;
  const maxSmall = BigInt(module.MAX_SMALL);
  // Elements are never frozen: V8 would box their doubles, and every kernel that met one would slow down for good.
  const ZERO = create();
  const limbs = (ZERO as ArrayLike<number>).length;

  function lift(a: E | bigint): E {
    if (typeof a === "object") return a;
    if (typeof a !== "bigint") throw notAnElement(a);
    return fromBigInt(a);
  }

  function isValid(a: E | bigint): boolean {
    // Whatever limbs a module produces stand for some residue, so an element has no range to check.
    return typeof a === "object" && a !== null ? (a as ArrayLike<number>).length === limbs : isResidue(a, MODULUS);
  }

  function sum(a: E | bigint, b: E | bigint): E {
    const out = create();
    add(out, lift(a), lift(b));
    return out;
  }

  function difference(a: E | bigint, b: E | bigint): E {
    const out = create();
    sub(out, lift(a), lift(b));
    return out;
  }

  function product(a: E | bigint, b: E | bigint): E {
    const out = create();
    // noble's small constants need no conversion, and its doubling formula writes squares as mul(x, x).
    if (typeof b === "bigint" && b <= maxSmall && -b <= maxSmall) mulSmall(out, lift(a), Number(b));
    else if (typeof a === "object" && a === b) sqr(out, a);
    else mul(out, lift(a), lift(b));
    return out;
  }

  function square(a: E | bigint): E {
    const out = create();
    sqr(out, lift(a));
    return out;
  }

  function inverse(a: E | bigint): E {
    const out = create();
    if (!module.inv(out, lift(a))) throw new RangeError("the value has no inverse");
    return out;
  }

  return Object.freeze<LimbMethods<E>>({
    ORDER: MODULUS,
    BITS,
    BYTES,
    isLE,
    ZERO,
    ONE: fromBigInt(1n),
    create(a) {
      if (typeof a === "bigint") return fromBigInt(a);
      const out = create();
      copy(out, lift(a));
      return out;
    },
    isValid,
    isValidNot0: (a) => isValid(a) && !isZero(lift(a)),
    is0: (a) => isZero(lift(a)),
    isOdd: (a) => module.isOdd(lift(a)),
    eql: (a, b) => equals(lift(a), lift(b)),
    neg(a) {
      const out = create();
      neg(out, lift(a));
      return out;
    },
    add: sum,
    sub: difference,
    mul: product,
    sqr: square,
    // noble feeds these results to further additions, which a Loose value may not enter, so they carry too.
    addN: sum,
    subN: difference,
    mulN: product,
    sqrN: square,
    pow(a, exponent) {
      const out = create();
      module.powVartime(out, lift(a), exponent);
      return out;
    },
    inv: inverse,
    div: (a, b) => product(a, inverse(b)),
    invertBatch(values) {
      const inputs = values.map(lift);
      const outs = inputs.map(() => create());
      if (!module.batchInv(outs, inputs)) {
        const failed = inputs.findIndex((input, index) => !isZero(input) && isZero(outs[index] as E));
        if (failed >= 0) throw new RangeError(`values[${failed}] has no inverse`);
      }
      return outs;
    },
    sqrt(a) {
      if (sqrt !== undefined) return fromBigInt(sqrt(module.toBigInt(lift(a))));
      if (module.sqrt === undefined) throw new Error("the module has no sqrt: generate one for a fixed prime modulus");
      const out = create();
      if (!module.sqrt(out, lift(a))) throw new RangeError("the value has no square root");
      return out;
    },
    cmov(a, b, condition) {
      checkBoolean("condition", condition);
      const out = create();
      module.select(out, Number(condition) as 0 | 1, lift(a), lift(b));
      return out;
    },
    toBytes(a) {
      if (typeof a === "bigint") return encode(a);
      if (!isNative) return encode(module.toBigInt(a));
      return (isLE ? module.toBytesLE(a) : module.toBytesBE(a)) as Bytes;
    },
    fromBytes(bytes, skipValidation = false) {
      if (!isNative || skipValidation !== false) return fromBigInt(decode(bytes, skipValidation));
      return isLE ? module.fromBytesLE(bytes) : module.fromBytesBE(bytes);
    },
    curveParams(params) {
      if (params.p !== MODULUS) throw new RangeError("params.p must be the module's MODULUS");
      const convert = (name: "a" | "b" | "Gx" | "Gy"): E => {
        if (!isResidue(params[name], MODULUS)) throw new RangeError(`params.${name} must be in [0, p)`);
        return fromBigInt(params[name]);
      };
      return { ...params, a: convert("a"), b: convert("b"), Gx: convert("Gx"), Gy: convert("Gy") };
    },
  });
}
