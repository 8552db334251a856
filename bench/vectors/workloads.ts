/** What each library does for one row. Results are compared outside the timed part. */
import { FFT, rootsOfUnity } from "@noble/curves/abstract/fft.js";
import { Field } from "@noble/curves/abstract/modular.js";
import { poseidon2 } from "poseidon-lite/poseidon2";
import type * as Merkle from "../../examples/merkle/index.js";
import type * as Vectors from "../../generated/babybear-vectors.js";

export type Task = "mul" | "ntt" | "nttOfBigInts" | "merkle";

export interface Workload {
  run(): void | Promise<void>;
  /** What the last run gave. */
  result(): readonly bigint[];
}

type Workloads = Partial<Record<Task, () => Workload | Promise<Workload>>>;

function keeping(compute: () => readonly bigint[]): Workload {
  let last: readonly bigint[] = [];
  return {
    run(): void {
      last = compute();
    },
    result: () => last,
  };
}

function limbsmith(xs: bigint[], _: bigint, module: unknown): Workloads {
  const F = module as typeof Vectors;
  return {
    mul(): Workload {
      const [a, b] = [F.vectorFromBigInts(xs), F.vectorFromBigInts([...xs].reverse())];
      const out = F.createVector(xs.length);
      return { run: () => F.vectorMul(out, a, b), result: () => F.vectorToBigInts(out) };
    },
    ntt(): Workload {
      // The transform is in place, so the runs make a chain. Four of them multiply each entry by n².
      const a = F.vectorFromBigInts(xs);
      let runs = 0;
      return {
        run(): void {
          F.ntt(a);
          runs++;
        },
        result(): bigint[] {
          for (; runs % 4 !== 1; runs++) F.ntt(a);
          F.vectorScale(a, a, F.fromBigInt(F.modPow(BigInt(xs.length), BigInt((1 - runs) / 2))));
          return F.vectorToBigInts(a);
        },
      };
    },
    nttOfBigInts: () =>
      keeping(() => {
        const v = F.vectorFromBigInts(xs);
        F.ntt(v);
        return F.vectorToBigInts(v);
      }),
    merkle: () => keeping(() => [(module as typeof Merkle).merkleRoot(xs)]),
  };
}

function bigint(xs: bigint[], m: bigint): Workloads {
  const [ys, out] = [[...xs].reverse(), [...xs]];
  return {
    mul: () =>
      keeping(() => {
        for (let i = 0; i < xs.length; i++) out[i] = ((xs[i] as bigint) * (ys[i] as bigint)) % m;
        return out;
      }),
  };
}

function noble(xs: bigint[], m: bigint): Workloads {
  const field = Field(m);
  const fft = FFT(rootsOfUnity(field), field);
  const ntt = (): Workload => keeping(() => fft.direct(xs));
  return { ntt, nttOfBigInts: ntt };
}

function poseidonLite(xs: bigint[]): Workloads {
  const rootOf = (level: bigint[]): bigint[] =>
    level.length === 1
      ? level
      : rootOf(Array.from({ length: level.length / 2 }, (_, i) => poseidon2(level.slice(2 * i, 2 * i + 2))));
  return { merkle: () => keeping(() => rootOf(xs)) };
}

interface TransformField {
  readonly n8: number;
  e(x: bigint): Uint8Array;
  toObject(a: Uint8Array): bigint;
  fft(packed: Uint8Array): Promise<Uint8Array>;
}

function ffjavascript(xs: bigint[]): Workloads {
  return {
    async ntt(): Promise<Workload> {
      const singleThread = true;
      const F = (await (await import("ffjavascript")).buildBn128(singleThread)).Fr as unknown as TransformField;
      const packed = new Uint8Array(F.n8 * xs.length);
      for (const [i, x] of xs.entries()) packed.set(F.e(x), F.n8 * i);
      let last: Uint8Array = packed;
      return {
        async run(): Promise<void> {
          last = await F.fft(packed);
        },
        result: () => xs.map((_, i) => F.toObject(last.slice(F.n8 * i, F.n8 * (i + 1)))),
      };
    },
  };
}

export const LIBRARIES = { limbsmith, bigint, noble, "poseidon-lite": poseidonLite, ffjavascript } as const;
