/** ffjavascript's WebAssembly fields, which exist for BN254 and BLS12-381. */
import { buildBls12381, buildBn128 } from "ffjavascript";
import type { Chains, Operands } from "../measure/contender.js";

export default async function ffjavascript({ m, x, y, e }: Operands): Promise<Chains> {
  const singleThread = true;
  const curve = await (m >> 254n === 0n ? buildBn128(singleThread) : buildBls12381(singleThread));
  const F = curve.Fr.p === m ? curve.Fr : curve.F1;
  const start = F.e(x);
  const b = F.e(y);
  return {
    mul(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = F.mul(a, b);
      return F.toObject(a);
    },
    sqr(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = F.square(a);
      return F.toObject(a);
    },
    add(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = F.add(a, b);
      return F.toObject(a);
    },
    sub(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = F.sub(a, b);
      return F.toObject(a);
    },
    powVartime(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = F.exp(a, e);
      return F.toObject(a);
    },
    inv(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = F.add(F.inv(a), b);
      return F.toObject(a);
    },
    sqrt(steps: number): bigint {
      let a = F.square(start);
      for (let i = 0; i < steps; i++) a = F.square(F.mul(F.sqrt(a), b));
      return F.toObject(a);
    },
  };
}
