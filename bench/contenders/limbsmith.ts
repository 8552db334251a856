import type { Element, FixedBase } from "../../generated/bn254-fr.js";
import { type Chains, type Contender, type Operands, progression } from "../measure/contender.js";
import { bigIntOf, bytesOf, fieldOf } from "../measure/field.js";

export default function limbsmith(operands: Operands, { context, count = 1 }: Contender, module: unknown): Chains {
  const { m, x, y, e, f } = operands;
  const F = fieldOf(module, m, context);
  const b = F.fromBigInt(y);
  const bytes = bytesOf(x, m);
  const secret = bytesOf(e, m);
  let table: FixedBase | undefined;
  let pool: Element[] | undefined;
  let factors: [Element[], Element[]] | undefined;
  /** The two sides of a sum of products. The first entry of the left one is x. */
  const sides = (): [Element, Element[], Element[]] => {
    const side = (parity: number): Element[] =>
      progression(1n, operands, 2 * count).flatMap((power, i) => (i % 2 === parity ? [F.fromBigInt(power)] : []));
    factors ??= [[F.create(), ...side(1).slice(0, -1)], side(0)];
    const a = factors[0][0] as Element;
    F.copy(a, F.fromBigInt(x));
    return [a, ...factors];
  };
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
    invVartime(steps: number): bigint {
      const a = F.fromBigInt(x);
      for (let i = 0; i < steps; i++) {
        F.invVartime(a, a);
        F.add(a, a, b);
      }
      return F.toBigInt(a);
    },
    jacobi(steps: number): bigint {
      pool ??= progression(x, operands, 256).map(F.fromBigInt);
      let sum = 0;
      for (let i = 0; i < steps; i++) sum += F.jacobi(pool[i & 255] as Element);
      return BigInt(sum);
    },
    dot(steps: number): bigint {
      const [a, as, bs] = sides();
      for (let i = 0; i < steps; i++) F.dot(a, as, bs);
      return F.toBigInt(a);
    },
    mulAndAdd(steps: number): bigint {
      const [a, as, bs] = sides();
      const product = F.create();
      for (let i = 0; i < steps; i++) {
        F.mul(a, a, b);
        for (let j = 1; j < count; j++) {
          F.mul(product, as[j] as Element, bs[j] as Element);
          F.add(a, a, product);
        }
      }
      return F.toBigInt(a);
    },
    rsa(steps: number): bigint {
      let value = x;
      for (let i = 0; i < steps; i++) value = F.modPowVartime(value, 65537n);
      return value;
    },
    rsaWithContext(steps: number): bigint {
      let value = x;
      for (let i = 0; i < steps; i++) value = fieldOf(module, m, context).modPowVartime(value, 65537n);
      return value;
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
