/** Times the transform at growing lengths, in a process of its own. */
import type * as Vectors from "../../generated/babybear-vectors.js";
import { median } from "../measure/statistics.js";
import { randomWords } from "../random.js";

const MEASURE_MS = 500;

/** The nanoseconds of one transform of each length. `intt` is timed too, and has to bring the entries back. */
export default async function growth({ module, lengths }: { module: string; lengths: number[] }): Promise<number[]> {
  const F: typeof Vectors = await import(new URL(`../../${module}`, import.meta.url).href);
  const next = randomWords(1);
  return lengths.map((length) => {
    const bytes = new Uint8Array(length * F.BYTES).map((_, i) => (i % F.BYTES === 0 ? 0 : next()));
    const v = F.vectorFromBytesBE(bytes);
    // The first use of a length makes its twiddle factors and its scratch.
    F.ntt(v);
    F.intt(v);
    const times: number[] = [];
    for (const end = performance.now() + MEASURE_MS; times.length === 0 || performance.now() < end; ) {
      const start = performance.now();
      F.ntt(v);
      F.intt(v);
      times.push((1e6 * (performance.now() - start)) / 2);
    }
    if (Buffer.compare(F.vectorToBytesBE(v), bytes) !== 0)
      throw new Error(`intt does not undo ntt at ${length} entries`);
    return median(times);
  });
}
