/** A seeded source of choices. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** A whole number in [0, count). */
  below(count: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % count;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }

  /** The result of one of the functions. */
  either<T>(...makers: (() => T)[]): T {
    return this.pick(makers)();
  }

  /** Any integer: often at an edge of the residues or of a digit, and sometimes negative or beyond the modulus. */
  integer(modulus: bigint): bigint {
    const bits = modulus.toString(2).length;
    const uniform = () =>
      BigInt(`0x${Array.from({ length: bits / 4 + 4 }, () => this.below(16).toString(16)).join("")}`) % modulus;
    const digitTops = () =>
      BigInt(
        `0b${"1"
          .padEnd(20 + this.below(11), "0")
          .repeat(bits)
          .slice(this.below(30))
          .slice(0, bits)}`,
      );
    return this.either(
      uniform,
      uniform,
      digitTops,
      () =>
        this.pick([
          0n,
          0n,
          1n,
          2n,
          -1n,
          modulus,
          modulus - 1n,
          modulus + 1n,
          -modulus,
          modulus / 2n,
          modulus / 2n + 1n,
        ]),
      () => (1n << BigInt(this.below(bits + 1))) - BigInt(this.below(2)),
      () => uniform() + modulus * BigInt(this.below(7) - 3),
    );
  }
}
