import type { Chains, Contender, Operands } from "../measure/contender.js";

export default function bigint({ m, x, y }: Operands, { count = 1 }: Contender): Chains {
  return {
    mul(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) a = (a * y) % m;
      return a;
    },
    sqr(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) a = (a * a) % m;
      return a;
    },
    add(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) {
        a += y;
        if (a >= m) a -= m;
      }
      return a;
    },
    sub(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) {
        a -= y;
        if (a < 0n) a += m;
      }
      return a;
    },
    products(steps: number): bigint {
      let a = x;
      for (let i = 0; i < steps; i++) for (let j = 0; j < count; j++) a = (a * y) % m;
      return a;
    },
  };
}
