import { fail } from "node:assert/strict";
import { type LimbType, statedBounds } from "./header.js";
import { bitLength, inverse, mod, span, twoTo } from "./integers.js";
import type { Arithmetic, Element, Loose, Wide } from "./modules.js";
import { Random } from "./random.js";

/** Limbs that may be passed as any of the opaque types. */
export type Limbs = number[] & Element & Loose & Wide;

export const limbsOf = (value: Element | Loose | Wide): Limbs => value as Limbs;

export const clone = (value: Element | Loose | Wide): Limbs => limbsOf(value).slice() as Limbs;

/** A module under test. It reads values straight from the limbs, so that no expected value comes from the module. */
export class Subject {
  readonly R: bigint;
  /** A value x is stored as x·factor. */
  readonly factor: bigint;
  readonly inverseFactor: bigint;
  readonly random: Random;
  private readonly bounds: Readonly<Record<LimbType, readonly number[]>>;

  constructor(
    readonly field: Arithmetic,
    readonly m: bigint,
    code: string,
  ) {
    this.R = twoTo(field.LIMBS * field.LIMB_BITS);
    this.factor = field.REDUCTION === "montgomery" ? this.R % m : 1n;
    this.inverseFactor = inverse(this.factor, m) ?? fail("Montgomery reduction has an even modulus");
    this.random = new Random(m);
    this.bounds = {
      Element: statedBounds(code, "Element", field.LIMBS),
      Loose: statedBounds(code, "Loose", field.LIMBS),
      Wide: statedBounds(code, "Wide", 2 * field.LIMBS),
    };
  }

  /** Like `expect(actual).toBe(expected)`, but quick enough for millions of calls, and it names the inputs. */
  same(actual: unknown, expected: unknown, what: string, ...inputs: unknown[]): void {
    if (actual === expected) return;
    const { REDUCTION, LIMBS, LIMB_BITS } = this.field;
    const where = `m = ${this.m}, ${REDUCTION}, ${LIMBS} limbs of ${LIMB_BITS} bits`;
    fail(`${what}(${inputs.map((input) => `[${input}]`).join(", ")}) gave ${actual}, not ${expected}; ${where}`);
  }

  /** The integer that the limbs spell. They must be within the bounds that the header states. */
  integer(value: Element | Loose | Wide, type: LimbType = "Element"): bigint {
    const limbs = limbsOf(value);
    const bounds = this.bounds[type];
    const fits = limbs.length === bounds.length && bounds.every((bound, i) => Math.abs(limbs[i] as number) <= bound);
    this.same(fits, true, `within the bounds of ${type}`, limbs);
    const width = BigInt(this.field.LIMB_BITS);
    return limbs.reduceRight((high, limb) => (high << width) + BigInt(limb), 0n);
  }

  value(a: Element | Loose, type: LimbType = "Element"): bigint {
    return mod(this.integer(a, type) * this.inverseFactor, this.m);
  }

  /** Asserts that `a` is a valid element with the value `expected` mod m. */
  holds(a: Element, expected: bigint, what: string, ...inputs: unknown[]): void {
    this.same(this.value(a), mod(expected, this.m), what, ...inputs);
  }

  /** The balanced digits of an integer of either sign, as an element, or undefined if its top limb is too large. */
  spell(integer: bigint): Limbs | undefined {
    const { LIMBS, LIMB_BITS } = this.field;
    const limbs = limbsOf(this.field.create());
    let rest = integer;
    for (let i = 0; i < LIMBS; i++) {
      const digit = i < LIMBS - 1 ? BigInt.asIntN(LIMB_BITS, rest) : rest;
      limbs[i] = Number(digit);
      rest = (rest - digit) >> BigInt(LIMB_BITS);
    }
    return Math.abs(limbs[LIMBS - 1] as number) <= (this.bounds.Element[LIMBS - 1] as number) ? limbs : undefined;
  }

  /** The largest multiple of m that `spell` is sure to take. */
  largestMultiple(): bigint {
    const { LIMBS, LIMB_BITS } = this.field;
    const limit = BigInt(this.bounds.Element[LIMBS - 1] as number) * twoTo((LIMBS - 1) * LIMB_BITS);
    return limit - (limit % this.m);
  }

  /** Limbs written at and near their bounds: five regular patterns, then `count` random ones. */
  extremes(type: LimbType, count: number): Limbs[] {
    const { field, random } = this;
    const last = this.bounds[type].length - 1;
    const patterns: ((bound: number, index: number) => number)[] = [
      (bound) => bound,
      (bound) => -bound,
      (bound, i) => (i % 2 === 0 ? bound : -bound),
      (bound, i) => (i === last ? -bound : bound),
      // Odd digits give odd products, which are the first to be rounded.
      (bound) => bound - 1 + (bound % 2),
      ...span(1, count).map((kind) => (bound: number) => {
        const near = bound - random.int(Math.min(bound, 4));
        const half = Math.min(bound, 2 ** (field.LIMB_BITS - 1));
        const magnitude = kind % 3 === 0 ? random.pick([0, 1, half, near, random.int(bound)]) : near;
        return kind % 3 === 1 ? magnitude : magnitude * random.pick([1, -1]);
      }),
    ];
    return patterns.map((pattern) => {
      const limbs = limbsOf(type === "Wide" ? field.createWide() : field.create());
      for (const [i, bound] of this.bounds[type].entries()) limbs[i] = pattern(bound, i);
      return limbs;
    });
  }

  /** Residues at the edges of the range and of the limbs, then `count` random ones. */
  residues(count: number): bigint[] {
    const { m, field } = this;
    const radix = twoTo(field.LIMB_BITS);
    const top = twoTo(bitLength(m) - 1);
    const edges = [0n, 1n, 2n, m - 1n, m - 2n, m / 2n, m / 2n + 1n, radix / 2n, radix - 1n, top, top - 1n];
    return [...new Set([...edges, ...span(1, count).map(() => this.random.below(m))].map((x) => mod(x, m)))];
  }

  /** Elements of every kind: converted residues, limbs at their bounds, and other spellings of 0 and ±1. */
  operands(count: number): Element[] {
    const far = this.largestMultiple();
    const spellings = [this.m, -this.m, this.m - 1n, far, -far, far - 1n, 1n - far].flatMap((x) => [this.spell(x)]);
    return [
      ...this.residues(count).map((x) => this.field.fromBigInt(x)),
      ...this.extremes("Element", count),
      ...spellings.filter((limbs) => limbs !== undefined),
    ];
  }

  /** An element that is not zero, so that a result which is never written shows. */
  dirty(): Element {
    return limbsOf(this.field.create()).fill(1);
  }
}
