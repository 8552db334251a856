/**
 * A binary with its repeats taken out. It starts with the byte 1, where a binary has 0. Then a byte t below 128 is followed by
 * t + 1 bytes as they are, and any other by a 16-bit distance, from which t − 124 earlier bytes are copied.
 * `decodePacked` in templates/wasm/probes.hbs undoes it at run time. This is part of module format 2.
 */

const MARK = 1;
const [SHORTEST, LONGEST, FARTHEST, LONGEST_RUN] = [4, 131, 0xffff, 128];
/** How many earlier places with the same first bytes are tried. */
const ATTEMPTS = 64;

function longestRepeat(binary: Buffer, at: number, places: readonly number[]): { length: number; distance: number } {
  let best = { length: 0, distance: 0 };
  for (const place of places.slice(-ATTEMPTS).filter((earlier) => at - earlier <= FARTHEST)) {
    let length = 0;
    while (length < LONGEST && at + length < binary.length && binary[place + length] === binary[at + length]) length++;
    if (length > best.length) best = { length, distance: at - place };
  }
  return best;
}

export function pack(binary: Buffer): Buffer {
  const packed = [MARK];
  const places = new Map<string, number[]>();
  let [done, run] = [0, -1];
  for (let at = 0; at < binary.length; at++) {
    const key = binary.toString("latin1", at, at + SHORTEST);
    const earlier = places.get(key) ?? [];
    if (at === done) {
      const { length, distance } = longestRepeat(binary, at, earlier);
      if (length >= SHORTEST) {
        packed.push(128 + length - SHORTEST, distance & 255, distance >> 8);
        [done, run] = [at + length, -1];
      } else {
        if (run < 0 || packed.length - run > LONGEST_RUN) run = packed.push(0) - 1;
        packed[run] = packed.push(binary.readUint8(at)) - run - 2;
        done++;
      }
    }
    earlier.push(at);
    places.set(key, earlier);
  }
  return Buffer.from(packed);
}

/** The binary, from bytes that are packed or not. Damaged ones give some other binary. */
export function unpack(packed: Buffer): Buffer {
  if (packed[0] !== MARK) return packed;
  const bytes: number[] = [];
  for (let at = 1; at < packed.length; ) {
    const token = packed.readUint8(at++);
    if (token < 128) bytes.push(...packed.subarray(at, at + token + 1));
    const distance = (packed[at] ?? 0) + 256 * (packed[at + 1] ?? 0);
    for (let left = token < 128 ? 0 : token - 128 + SHORTEST; left > 0; left--)
      bytes.push(bytes[bytes.length - distance] ?? 0);
    at += token < 128 ? token + 1 : 2;
  }
  return Buffer.from(bytes);
}
