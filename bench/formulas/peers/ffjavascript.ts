/** On one thread. The numbers go in by the quickest way that we found: as bytes, converted in one batch. */
import { buildBls12381, buildBn128, type Curve } from "ffjavascript";
import type { Sum } from "../jobs.js";

function pack(numbers: readonly bigint[], size: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(numbers.length * size));
  for (let i = 0; i < numbers.length; i++) {
    for (let at = 0, rest = numbers[i] as bigint; at < size; at += 8, rest >>= 64n) {
      view.setBigUint64(i * size + at, rest, true);
    }
  }
  return new Uint8Array(view.buffer);
}

function sumOn({ F1, G1 }: Curve): Sum {
  return async (points, scalars) => {
    const coordinates: bigint[] = [];
    for (const { x, y } of points) coordinates.push(x, y);
    const bases = await F1.batchToMontgomery(pack(coordinates, F1.n8));
    const [x, y] = G1.toObject(G1.toAffine(await G1.multiExpAffine(bases, pack(scalars, 32))));
    return { x, y };
  };
}

export const sum12: Sum = sumOn(await buildBls12381(true));
export const sum16: Sum = sumOn(await buildBn128(true));
