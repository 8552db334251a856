import { createHash } from "node:crypto";
import { bitLength, fromBytesBE, twoTo } from "./integers.js";

/** A repeatable stream of numbers. */
export class Random {
  private state: number;

  constructor(seed: string | number | bigint) {
    this.state = createHash("sha256").update(String(seed)).digest().readInt32LE() | 1;
  }

  /** An integer in [0, limit), by Marsaglia's xorshift. */
  int(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.int(items.length)] as Item;
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(length).map(() => this.int(256));
  }

  below(limit: bigint): bigint {
    return fromBytesBE(this.bytes((bitLength(limit) >> 3) + 2)) % limit;
  }

  /** A number of exactly `bits` bits. */
  ofBits(bits: number): bigint {
    return twoTo(bits - 1) + this.below(twoTo(bits - 1));
  }

  odd(bits: number): bigint {
    return this.ofBits(bits) | 1n;
  }

  even(bits: number): bigint {
    return this.ofBits(bits) & ~1n;
  }
}
