/** Long operations of a module with `--target bigint --wasm`, against the same with `--wasm` alone. It runs on each engine. */
import type * as Prime from "../../generated/bn254-fr-wasm.js";
import type { Chain } from "../measure/contender.js";
import { type Pair, racePair } from "./race.js";

type Module = typeof Prime;

/** A step of the chain is a call, on what the one before gave. */
function onBigints(step: (F: Module, x: bigint) => bigint): (F: Module) => Chain {
  return (F) => (steps) => {
    let x = (5n * F.MODULUS) / 7n;
    for (let i = 0; i < steps; i++) x = step(F, x) + 1n;
    return x;
  };
}

function onElements(prepare: (F: Module, e: bigint) => (a: Prime.Element) => void): (F: Module) => Chain {
  return (F) => {
    const step = prepare(F, (3n * F.MODULUS) / 7n);
    return (steps) => {
      const a = F.fromBigInt((5n * F.MODULUS) / 7n);
      for (let i = 0; i < steps; i++) step(a);
      return F.toBigInt(a);
    };
  };
}

export const OPERATIONS = {
  "`modPowVartime`": onBigints((F, x) => F.modPowVartime(x, F.MODULUS - 2n)),
  "`modPowVartime`, e = 65537": onBigints((F, x) => F.modPowVartime(x, 65537n)),
  "`powVartime`": onElements((F, e) => (a) => F.powVartime(a, a, e)),
  "`fixedBase`": onElements((F, e) => {
    const table = F.fixedBase(F.fromBigInt(e), F.BITS);
    return (a) => table.pow(a, e);
  }),
  "`modSqrt`": onBigints((F, x) => F.modSqrt(x * x) ?? 0n),
} satisfies Record<string, (F: Module) => Chain>;

export type Operation = keyof typeof OPERATIONS;

export function raceOperation(small: Module, onLimbs: Module, operation: Operation): Pair {
  return racePair(operation, OPERATIONS[operation](small), OPERATIONS[operation](onLimbs));
}
