/** One fixed-against-random test, after dudect. It runs in a process of its own. */
import { randomFillSync } from "node:crypto";
import { importFresh, operandsFor } from "../measure/contender.js";
import { bytesOf, type Field } from "../measure/field.js";
import { PROBES, type Probe } from "./probes.js";
import { type Outcome, WelchTest } from "./welch.js";

/** What the fixed class holds. With "random" the classes are alike, and a leak could only be the harness's own. */
export type FixedSecret = "zero" | "non-zero" | "random";

export interface Experiment {
  readonly module: string;
  readonly probe: keyof typeof PROBES;
  readonly fixedSecret: FixedSecret;
  /** Calls in one sample, each on its own slot, so that a sample is much longer than a tick of the clock. */
  readonly calls: number;
}

const BATCH = 128;
const WARM_UP_MS = 400;
const MEASURE_MS = 1500;

/** Knows nothing of the classes. */
function timeBatch(probe: Probe, calls: number, times: Float64Array): void {
  for (let sample = 0, slot = 0; sample < times.length; sample++) {
    const start = performance.now();
    for (let call = 0; call < calls; call++) probe.use(slot++);
    times[sample] = performance.now() - start;
  }
}

export default async function experiment({ module, probe: name, fixedSecret, calls }: Experiment): Promise<Outcome> {
  const F = (await importFresh(module)) as Field;
  const probe = PROBES[name](F, BATCH * calls);
  // Odd, so that `select` gets the flag 1 from it and 0 from zero.
  const fixed = bytesOf(fixedSecret === "zero" ? 0n : (operandsFor(F.MODULUS).f >> 1n) | 1n, F.MODULUS);
  const topMask = 0xff >> (8 * F.BYTES - F.BITS + 1);
  const noise = new Uint8Array(BATCH * calls * F.BYTES);
  const secret = new Uint8Array(F.BYTES);
  const isFixed = new Uint8Array(BATCH);
  const times = new Float64Array(BATCH);

  /** Both classes go through the same steps and the same buffers: a mask makes the choice. */
  const prepare = (): void => {
    randomFillSync(noise);
    isFixed.set(randomFillSync(isFixed).map((byte) => byte & 1));
    for (let slot = 0; slot < BATCH * calls; slot++) {
      const mask = fixedSecret === "random" ? 0 : -(isFixed[Math.floor(slot / calls)] as number);
      for (let i = 0; i < secret.length; i++) {
        const random = (noise[slot * secret.length + i] as number) & (i === 0 ? topMask : 0xff);
        secret[i] = (random & ~mask) | ((fixed[i] as number) & mask);
      }
      probe.fill(slot, secret);
    }
  };
  const sample = (milliseconds: number): Outcome => {
    const test = new WelchTest();
    for (const end = performance.now() + milliseconds; performance.now() < end; ) {
      prepare();
      timeBatch(probe, calls, times);
      test.addBatch(times, isFixed);
    }
    return test.outcome();
  };
  sample(WARM_UP_MS);
  return sample(MEASURE_MS);
}
