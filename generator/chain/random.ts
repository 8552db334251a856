/** A xorshift generator with a fixed seed. It uses integer arithmetic only, so every machine sees the same stream. */
export class Random {
  #state = 0x2545f491;

  /** An integer in [0, bound). */
  below(bound: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 2) % bound;
  }

  /** One entry of a list that is not empty. */
  pick(items: readonly number[]): number {
    return items[this.below(items.length)] as number;
  }
}
