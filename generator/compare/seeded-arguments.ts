import { createHash } from "node:crypto";
import { bitLength, magnitude } from "../common/integers.js";
import type { Formula, Shape } from "../formula/program.js";
import { at, range } from "../ir/at.js";

/** `typical` is what a function is likely to be for, and is what gets timed. */
export type Style = "typical" | "small" | "edge" | "wild";

/** The exact integers, by their place in the arguments, that have to be small and not negative if a call is to end. */
export type Tame = (place: string) => boolean;

/** Makes the arguments of formulas. The same seed gives the same ones. */
export class SeededArguments {
  /** The places of the exact integers that have been made. */
  readonly exactPlaces: Set<string> = new Set();
  hasNegativeExacts = true;
  private draws = 0;
  private readonly bits: number;

  constructor(
    private readonly modulus: bigint,
    private readonly seed: string,
  ) {
    this.bits = bitLength(modulus);
  }

  /** Arrays of one call mostly have one length, since functions often need that. */
  next({ parameters }: Formula, style: Style, isTame: Tame): unknown[] {
    const bytes = Math.ceil(this.bits / 8);
    const [items, digits] =
      style === "typical"
        ? [this.pick([16, 16, 2, 3, 4]), this.pick([bytes, bytes, 32, 64, 600])]
        : [this.below(6), this.pick([0, 1, 5, bytes, 64, 600])];
    const make = (shape: Shape, place: string): unknown => {
      switch (shape.kind) {
        case "list":
          return shape.items.map((item, index) => make(item, `${place}[${index}]`));
        case "object":
          return Object.fromEntries(
            shape.fields.map((field) => [field.name, make(field.shape, `${place}.${field.name}`)]),
          );
        case "array": {
          const entries = range(style === "wild" ? this.below(9) : items).map(() => make(shape.item, `${place}[]`));
          return shape.type === "Array" ? entries : new globalThis[shape.type](entries as number[]);
        }
        case "exact":
          this.exactPlaces.add(place);
          if (isTame(place)) return BigInt(this.below(style === "typical" ? 200 : 9));
          return this.hasNegativeExacts ? this.integer(style) : magnitude(this.integer(style));
        case "residue":
          return this.integer(style);
        case "number":
          return style === "typical"
            ? 1 + this.below(this.pick([3, 32]))
            : this.pick([0, 1, 2, 3, -1, this.below(300)]);
        case "boolean":
          return this.below(2) === 1;
        default:
          return new globalThis[shape.kind](this.bytes(digits, style, shape.kind === "Int8Array"));
      }
    };
    return parameters.map(({ name, shape }) => make(shape, name));
  }

  private bytes(length: number, style: Style, signed: boolean): number[] {
    const random = [...this.random(length)];
    if (style === "edge") return random.fill(this.pick([0, 1, 127, 128, 255]));
    // Bytes are often the digits of a scalar.
    const limit = style === "typical" && !signed ? this.pick([256, 256, 16, 2]) : this.pick([2, 8, 16, 256]);
    return random.map((byte) => (byte % limit) - (signed ? limit >> 1 : 0));
  }

  private integer(style: Style): bigint {
    const { modulus: m, bits } = this;
    const uniform = (length: number): bigint => BigInt(`0x${this.random((length >> 3) + 9).toString("hex")}`);
    const residue = uniform(bits) % m;
    if (style === "typical") return residue;
    if (style === "small") return BigInt(this.below(8));
    const power = 1n << BigInt(this.below(bits));
    if (style === "edge")
      return this.pick([0n, 0n, 1n, 2n, m - 1n, m - 1n, m - 2n, m / 2n, m / 2n + 1n, power, power - 1n]);
    return this.pick([residue, -residue, residue + m, -1n, m, -m, m + 1n, uniform(2 * bits), -uniform(2 * bits)]);
  }

  private random(length: number): Buffer {
    return createHash("shake128", { outputLength: length })
      .update(`${this.seed} ${this.draws++}`)
      .digest();
  }

  private below(count: number): number {
    return this.random(4).readUInt32LE() % count;
  }

  private pick<Item>(items: readonly Item[]): Item {
    return at(items, this.below(items.length));
  }
}
