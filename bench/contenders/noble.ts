/** @noble/curves. It has every operation, because the other contenders are checked against it. */
import { Field, invert, pow } from "@noble/curves/abstract/modular.js";
import { x25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import type { Chains, Contender, Operands } from "../measure/contender.js";
import { bigIntOf, bytesOf } from "../measure/field.js";
import { signedMessages } from "../measure/signatures.js";

export default function noble({ m, x, y, e, f }: Operands, { operation, count = 1 }: Contender): Chains {
  const F = Field(m);
  const bytes = bytesOf(x, m);
  const secret = bytesOf(e, m);
  const signed = signedMessages(operation);
  const power = (steps: number): bigint => {
    let a = x;
    for (let i = 0; i < steps; i++) a = pow(a, e, m);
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
    inv(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) a = F.add(invert(a, m), y);
      return a;
    },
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
    x25519(steps: number): bigint {
      let u = bytes;
      for (let i = 0; i < steps; i++) u = x25519.getSharedSecret(secret, u);
      return bigIntOf(u);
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
