/** @noble/curves. It has every operation, because the other contenders are checked against it. */
import { Field, FpLegendre, invert, pow } from "@noble/curves/abstract/modular.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { type Chains, type Contender, type Operands, progression } from "../measure/contender.js";
import { bigIntOf, bytesOf } from "../measure/field.js";
import { signedMessages } from "../measure/signatures.js";

export default function noble(operands: Operands, { operation, count = 1 }: Contender): Chains {
  const { m, x, y, e, f } = operands;
  const F = Field(m);
  const bytes = bytesOf(x, m);
  const secret = bytesOf(e, m);
  const signed = signedMessages(operation);
  const power = (steps: number): bigint => {
    let a = x;
    for (let i = 0; i < steps; i++) a = pow(a, e, m);
    return a;
  };
  const inverse = (steps: number): bigint => {
    let a = x;
    for (let i = 0; i < steps; i++) a = F.add(invert(a, m), y);
    return a;
  };
  const rsa = (steps: number): bigint => {
    let a = x;
    for (let i = 0; i < steps; i++) a = pow(a, 65537n, m);
    return a;
  };
  let pool: bigint[] | undefined;
  const dot = (steps: number): bigint => {
    pool ??= progression(1n, operands, 2 * count);
    let a = x;
    for (let i = 0; i < steps; i++) {
      let sum = a * y;
      for (let j = 1; j < count; j++) sum += (pool[2 * j - 1] as bigint) * (pool[2 * j] as bigint);
      a = F.create(sum);
    }
    return a;
  };
  return {
    mul(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) a = F.mul(a, y);
      return a;
    },
    sqr(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) a = F.sqr(a);
      return a;
    },
    add(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) a = F.add(a, y);
      return a;
    },
    sub(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) a = F.sub(a, y);
      return a;
    },
    pow: power,
    powVartime: power,
    multiPow(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) a = F.mul(pow(a, e, m), pow(y, f, m));
      return a;
    },
    fixedBase(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) a = pow(y, e, m);
      return a;
    },
    inv: inverse,
    invVartime: inverse,
    jacobi(steps: number): bigint {
      pool ??= progression(x, operands, 256);
      let sum = 0;
      for (let i = 0; i < steps; i++) sum += FpLegendre(F, pool[i & 255] as bigint);
      return BigInt(sum);
    },
    dot,
    mulAndAdd: dot,
    rsa,
    rsaWithContext: rsa,
    sqrt(steps: number): bigint {
      let a = F.sqr(x);
      for (let i = 0; i < steps; i++) a = F.sqr(F.mul(F.sqrt(a), y));
      return a;
    },
    products(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) for (let j = 0; j < count; j++) a = F.mul(a, y);
      return a;
    },
    fromBigInt: (): bigint => x,
    toBigInt: (): bigint => x,
    fromBytes(steps: number): bigint {
      let a = y;
      for (let i = 0; i < steps; i++) a = F.fromBytes(bytes);
      return a;
    },
    toBytes(steps: number): bigint {
      let out = secret;
      for (let i = 0; i < steps; i++) out = F.toBytes(x);
      return bigIntOf(out);
    },
    verifySecp256k1(steps: number): bigint {
      let accepted = 0;
      for (let i = 0; i < steps; i++) accepted += Number(secp256k1.verify(...signed()));
      return BigInt(accepted);
    },
    verifyP256(steps: number): bigint {
      let accepted = 0;
      for (let i = 0; i < steps; i++) accepted += Number(p256.verify(...signed()));
      return BigInt(accepted);
    },
  };
}
