import { bitLength } from "../common/integers.js";
import { at } from "../ir/at.js";
import type { Primitive } from "./primitives.js";
import { mod } from "./runtime.js";

export type Scalar = bigint | number;

export interface Entry {
  readonly residue: bigint[];
  readonly integer: number[];
  readonly exact: bigint[];
}

interface Stock {
  readonly entries: Entry[];
  readonly blank: () => Entry;
}

export function int32(value: number): number {
  if ((value | 0) !== value) throw new RangeError(`${value} is not a 32-bit integer`);
  return value | 0;
}

export function within(index: number, length: number): number {
  if (index < 0 || index >= length) throw new RangeError(`index ${index} is out of range for a length of ${length}`);
  return index;
}

const MAX_LENGTH = 2 ** 22;

/** The arrays of one evaluation. A handle that has been released is never used again, so a use of it is found out. */
export class Arrays {
  private readonly stocks: (Stock | undefined)[] = [undefined];

  make(length: number, residues: number, integers: number, exacts: number): number {
    const blank = (): Entry => ({
      residue: new Array(residues).fill(0n),
      integer: new Array(integers).fill(0),
      exact: new Array(exacts).fill(0n),
    });
    const handle = this.stocks.push({ entries: [], blank }) - 1;
    this.resize(handle, length);
    return handle;
  }

  entries(handle: number): Entry[] {
    return at(this.stocks, handle)?.entries as Entry[];
  }

  entry(handle: number, index: number): Entry {
    const entries = this.entries(handle);
    return at(entries, within(index, entries.length));
  }

  resize(handle: number, length: number): undefined {
    if (length < 0 || length > MAX_LENGTH) throw new RangeError(`an array cannot have ${length} entries`);
    const { entries, blank } = at(this.stocks, handle) as Stock;
    while (entries.length < length) entries.push(blank());
    entries.length = length;
  }

  mark(): number {
    return this.stocks.length;
  }

  release(mark: number): undefined {
    this.stocks.fill(undefined, mark);
  }
}

/** What each primitive does. */
export function primitivesOn(
  arrays: Arrays,
  modulus: bigint,
): Record<Primitive, (...operands: never[]) => Scalar | undefined> {
  const load =
    (sort: keyof Entry) =>
    (array: number, index: number, field: number): Scalar =>
      at<Scalar>(arrays.entry(array, index)[sort], field);
  const store =
    (sort: keyof Entry) =>
    (array: number, index: number, field: number, value: never): undefined => {
      const fields = arrays.entry(array, index)[sort];
      at<Scalar>(fields, field);
      fields[field] = value;
    };
  return {
    exactAdd: (a: bigint, b: bigint) => a + b,
    exactSubtract: (a: bigint, b: bigint) => a - b,
    exactMultiply: (a: bigint, b: bigint) => a * b,
    exactDivide: (a: bigint, b: bigint) => a / b,
    exactRemainder: (a: bigint, b: bigint) => a % b,
    exactPower: (a: bigint, b: bigint) => a ** b,
    exactAnd: (a: bigint, b: bigint) => a & b,
    exactOr: (a: bigint, b: bigint) => a | b,
    exactXor: (a: bigint, b: bigint) => a ^ b,
    exactShiftLeft: (a: bigint, b: bigint) => a << b,
    exactShiftRight: (a: bigint, b: bigint) => a >> b,
    exactBelow: (a: bigint, b: bigint) => Number(a < b),
    exactAtMost: (a: bigint, b: bigint) => Number(a <= b),
    exactEqual: (a: bigint, b: bigint) => Number(a === b),
    exactAsUintN: BigInt.asUintN,
    exactAsIntN: BigInt.asIntN,
    exactBitLength: (a: bigint) => (a === 0n ? 0 : bitLength(a < 0n ? -a : a)),
    exactCopy: (a: bigint) => a,
    exactChoose: (flag: number, ifZero: bigint, ifOne: bigint) => at([ifZero, ifOne], flag),
    exactOfInteger: (a: number) => BigInt(a),
    integerOfExact: (a: bigint) => int32(Number(a)),
    exactOfResidue: (a: bigint) => a,
    residueOfExact: (a: bigint) => mod(a, modulus),
    newArray: arrays.make.bind(arrays),
    arrayLength: (array: number) => arrays.entries(array).length,
    resizeArray: arrays.resize.bind(arrays),
    loadResidue: load("residue"),
    loadInteger: load("integer"),
    loadExact: load("exact"),
    storeResidue: store("residue"),
    storeInteger: store("integer"),
    storeExact: store("exact"),
    markArrays: arrays.mark.bind(arrays),
    releaseArrays: arrays.release.bind(arrays),
  };
}
