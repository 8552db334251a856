import BN from "bn.js";
import type { Chains, Operands } from "../measure/contender.js";

type Residue = ReturnType<BN["toRed"]>;

const bn = (x: bigint): BN => new BN(x.toString(16), 16);
const out = (a: Residue): bigint => BigInt(`0x${a.fromRed().toString(16)}`);

/** bn.js has special reductions for two of our primes, if they are asked for by name. */
function reductionFor(m: bigint): BN.ReductionContext {
  if (m === (1n << 255n) - 19n) return BN.red("p25519");
  if (m === (1n << 256n) - (1n << 32n) - 977n) return BN.red("k256");
  return m % 2n === 1n ? BN.mont(bn(m)) : BN.red(bn(m));
}

export default function bnJs({ m, x, y, e }: Operands): Chains {
  const reduction = reductionFor(m);
  const start = bn(x).toRed(reduction);
  const b = bn(y).toRed(reduction);
  const exponent = bn(e);
  return {
    mul(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = a.redMul(b);
      return out(a);
    },
    sqr(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = a.redSqr();
      return out(a);
    },
    add(steps: number): bigint {
      const a = start.redAdd(b).redISub(b);
      for (let i = 0; i < steps; i++) a.redIAdd(b);
      return out(a);
    },
    sub(steps: number): bigint {
      const a = start.redAdd(b).redISub(b);
      for (let i = 0; i < steps; i++) a.redISub(b);
      return out(a);
    },
    powVartime(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = a.redPow(exponent);
      return out(a);
    },
    inv(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = a.redInvm().redIAdd(b);
      return out(a);
    },
    sqrt(steps: number): bigint {
      let a = start.redSqr();
      for (let i = 0; i < steps; i++) a = a.redSqrt().redMul(b).redSqr();
      return out(a);
    },
  };
}
