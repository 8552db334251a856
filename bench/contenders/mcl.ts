/** mcl-wasm's fields, which exist for BN254 and BLS12-381. */
import mcl, { type Fp } from "mcl-wasm";
import type { Chains, Operands } from "../measure/contender.js";

function orderOf(Type: typeof mcl.Fr): bigint {
  const minusOne = new Type();
  minusOne.setInt(-1);
  return BigInt(minusOne.getStr()) + 1n;
}

export default async function mclWasm({ m, x, y, e }: Operands): Promise<Chains> {
  await mcl.init(m >> 254n === 0n ? mcl.BN_SNARK1 : mcl.BLS12_381);
  const Type = orderOf(mcl.Fr) === m ? mcl.Fr : mcl.Fp;
  const element = (value: bigint): Fp => {
    const a = new Type() as Fp;
    a.setStr(value.toString());
    return a;
  };
  const start = element(x);
  const b = element(y);
  const exponent = element(e);
  return {
    mul(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = mcl.mul(a, b);
      return BigInt(a.getStr());
    },
    sqr(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = mcl.sqr(a);
      return BigInt(a.getStr());
    },
    add(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = mcl.add(a, b);
      return BigInt(a.getStr());
    },
    sub(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = mcl.sub(a, b);
      return BigInt(a.getStr());
    },
    powVartime(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = mcl.pow(a, exponent);
      return BigInt(a.getStr());
    },
    inv(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = mcl.add(mcl.inv(a), b);
      return BigInt(a.getStr());
    },
    sqrt(steps: number): bigint {
      let a = mcl.sqr(start);
      for (let i = 0; i < steps; i++) a = mcl.sqr(mcl.mul(mcl.squareRoot(a)[1], b));
      return BigInt(a.getStr());
    },
  };
}
