import { checkBoolean, isResidue } from "./checks.js";
import { createEncoding } from "./encoding.js";
import { type LimbFieldOptions, limbField } from "./limb-field.js";
import type { FieldModule } from "./module.js";
import type { Field } from "./types.js";

export type BigintFieldOptions = LimbFieldOptions;

/**
 * Wraps a generated module as a noble field on `bigint`, for `edwards()` and for scalar fields. Powers, inverses and
 * square roots run on the module. A lone sum or product stays in `bigint`, since converting would cost more.
 *
 * @example
 * import * as fp from "limbsmith/generated/curve25519-fp";
 * const Point = edwards(ed25519.Point.CURVE(), { Fp: bigintField(fp, { isLE: true }) });
 */
export function bigintField<E extends object>(
  module: FieldModule<E>,
  options: BigintFieldOptions = {},
): Required<Field<bigint>> {
  const limbs = limbField(module, options);
  const { ORDER, BITS, BYTES, isLE } = limbs;
  const { toBigInt } = module;
  const { encode, decode } = createEncoding(module, options);

  function reduce(a: bigint): bigint {
    const remainder = a % ORDER;
    return remainder < 0n ? remainder + ORDER : remainder;
  }

  return Object.freeze<Required<Field<bigint>>>({
    ORDER,
    BITS,
    BYTES,
    isLE,
    ZERO: 0n,
    ONE: 1n,
    create: reduce,
    isValid: (a) => isResidue(a, ORDER),
    isValidNot0: (a) => isResidue(a, ORDER) && a !== 0n,
    is0: (a) => a === 0n,
    isOdd: (a) => (a & 1n) === 1n,
    eql: (a, b) => a === b,
    neg: (a) => reduce(-a),
    add: (a, b) => reduce(a + b),
    sub: (a, b) => reduce(a - b),
    mul: (a, b) => reduce(a * b),
    sqr: (a) => reduce(a * a),
    addN: (a, b) => a + b,
    subN: (a, b) => a - b,
    mulN: (a, b) => a * b,
    sqrN: (a) => a * a,
    pow: (a, exponent) => toBigInt(limbs.pow(module.fromBigInt(a), exponent)),
    inv: (a) => toBigInt(limbs.inv(module.fromBigInt(a))),
    div: (a, b) => reduce(a * toBigInt(limbs.inv(module.fromBigInt(b)))),
    invertBatch: (values) => limbs.invertBatch(values.map((a) => module.fromBigInt(a))).map((a) => toBigInt(a)),
    sqrt: (a) => toBigInt(limbs.sqrt(module.fromBigInt(a))),
    cmov(a, b, condition) {
      checkBoolean("condition", condition);
      return condition ? b : a;
    },
    toBytes: encode,
    fromBytes: decode,
  });
}
