import type { FixedBase } from "../../generated/bn254-fr.js";
import type { Chains, Contender, Operands } from "../measure/contender.js";
import { bigIntOf, bytesOf, fieldOf } from "../measure/field.js";

export default function limbsmith(
  { m, x, y, e, f }: Operands,
  { context, count = 1 }: Contender,
  module: unknown,
): Chains {
  const F = fieldOf(module, m, context);
  const b = F.fromBigInt(y);
  const bytes = bytesOf(x, m);
  const secret = bytesOf(e, m);
  let table: FixedBase | undefined;
  return {
    mul(steps: number): bigint {
      const a = F.fromBigInt(x);
      for (let i = 0; i < steps; i++) F.mul(a, a, b);
      return F.toBigInt(a);
    },
    sqr(steps: number): bigint {
      const a = F.fromBigInt(x);
      for (let i = 0; i < steps; i++) F.sqr(a, a);
      return F.toBigInt(a);
    },
    add(steps: number): bigint {
      const a = F.fromBigInt(x);
      for (let i = 0; i < steps; i++) F.add(a, a, b);
      return F.toBigInt(a);
    },
    sub(steps: number): bigint {
      const a = F.fromBigInt(x);
      for (let i = 0; i < steps; i++) F.sub(a, a, b);
      return F.toBigInt(a);
    },
    pow(steps: number): bigint {
      const a = F.fromBigInt(x);
      for (let i = 0; i < steps; i++) F.pow(a, a, secret);
      return F.toBigInt(a);
    },
    powVartime(steps: number): bigint {
      const a = F.fromBigInt(x);
      for (let i = 0; i < steps; i++) F.powVartime(a, a, e);
      return F.toBigInt(a);
    },
    multiPow(steps: number): bigint {
      const a = F.fromBigInt(x);
      for (let i = 0; i < steps; i++)
        F.multiPow(a, [
          [a, e],
          [b, f],
        ]);
      return F.toBigInt(a);
    },
    fixedBase(steps: number): bigint {
      table ??= F.fixedBase(b, F.BITS);
      const a = F.create();
      for (let i = 0; i < steps; i++) table.pow(a, secret);
      return F.toBigInt(a);
    },
    inv(steps: number): bigint {
      const a = F.fromBigInt(x);
      for (let i = 0; i < steps; i++) {
        F.inv(a, a);
        F.add(a, a, b);
      }
      return F.toBigInt(a);
    },
    sqrt(steps: number): bigint {
      const a = F.fromBigInt(x * x);
      for (let i = 0; i < steps; i++) {
        F.sqrt(a, a);
        F.mul(a, a, b);
        F.sqr(a, a);
      }
      return F.toBigInt(a);
    },
    products(steps: number): bigint {
      let value = x;
      for (let i = 0; i < steps; i++) {
        const a = F.fromBigInt(value);
        const factor = F.fromBigInt(y);
        for (let j = 0; j < count; j++) F.mul(a, a, factor);
        value = F.toBigInt(a);
      }
      return value;
    },
    fromBigInt(steps: number): bigint {
      let a = b;
      for (let i = 0; i < steps; i++) a = F.fromBigInt(x);
      return F.toBigInt(a);
    },
    toBigInt(steps: number): bigint {
      const a = F.fromBigInt(x);
      let value = y;
      for (let i = 0; i < steps; i++) value = F.toBigInt(a);
      return value;
    },
    fromBytes(steps: number): bigint {
      let a = b;
      for (let i = 0; i < steps; i++) a = F.fromBytesBE(bytes);
      return F.toBigInt(a);
    },
    toBytes(steps: number): bigint {
      const a = F.fromBigInt(x);
      let out = secret;
      for (let i = 0; i < steps; i++) out = F.toBytesBE(a);
      return bigIntOf(out);
    },
  };
}
