import type { Job } from "../protocol.js";

export interface Draws {
  random(): number;
  /** The members of `crypto`, the global or Node's module, that give random bytes. */
  readonly crypto: object;
}

/** Stand-ins for randomness, if the job has a stream. Every bit of one stream is the opposite of the other's. */
export function makeDraws({ stream }: Job, globals: Record<string, unknown>): Draws | undefined {
  if (stream === undefined) return undefined;
  let state = 0x9e3779b9;
  const word = (): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state ^ -stream) >>> 0;
  };
  const fill = <T extends ArrayBufferView>(view: T): T => {
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    for (let i = 0; i < bytes.length; i++) bytes[i] = word() >>> 24;
    return view;
  };
  const randomBytes = (size: number): Uint8Array => fill((globals.Buffer as typeof Buffer).alloc(size));
  return {
    random: () => word() / 2 ** 32,
    crypto: { getRandomValues: fill, randomFillSync: fill, randomBytes },
  };
}
