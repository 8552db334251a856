/** What an operand or a result of a primitive is: a residue, a 32-bit integer, or an exact `bigint`. */
export type Sort = "residue" | "integer" | "exact";

export interface Signature {
  readonly operands: readonly Sort[];
  readonly result?: Sort;
}

const ARITHMETIC: Signature = { operands: ["exact", "exact"], result: "exact" };
const COMPARISON: Signature = { operands: ["exact", "exact"], result: "integer" };
const WRAPPING: Signature = { operands: ["integer", "exact"], result: "exact" };

function load(result: Sort): Signature {
  return { operands: ["integer", "integer", "integer"], result };
}

function store(value: Sort): Signature {
  return { operands: ["integer", "integer", "integer", value] };
}

/**
 * All that a program can do besides residue arithmetic, 32-bit arithmetic and control flow. These need no arithmetic
 * proof: compiled code has the program's own, one for one. A result may be one of the operands.
 */
export const PRIMITIVES = {
  /** JavaScript's operators on `bigint`, with its errors. */
  exactAdd: ARITHMETIC,
  exactSubtract: ARITHMETIC,
  exactMultiply: ARITHMETIC,
  exactDivide: ARITHMETIC,
  exactRemainder: ARITHMETIC,
  exactPower: ARITHMETIC,
  exactAnd: ARITHMETIC,
  exactOr: ARITHMETIC,
  exactXor: ARITHMETIC,
  exactShiftLeft: ARITHMETIC,
  exactShiftRight: ARITHMETIC,
  /** `<`, `<=` and `===`, as 0 or 1. */
  exactBelow: COMPARISON,
  exactAtMost: COMPARISON,
  exactEqual: COMPARISON,
  /** `BigInt.asUintN` and `BigInt.asIntN`. */
  exactAsUintN: WRAPPING,
  exactAsIntN: WRAPPING,
  /** The number of bits of the magnitude, which is 0 for 0. */
  exactBitLength: { operands: ["exact"], result: "integer" },
  exactCopy: { operands: ["exact"], result: "exact" },
  /** (flag, ifZero, ifOne). */
  exactChoose: { operands: ["integer", "exact", "exact"], result: "exact" },

  exactOfInteger: { operands: ["integer"], result: "exact" },
  /** A `RangeError` unless it is a 32-bit integer. */
  integerOfExact: { operands: ["exact"], result: "integer" },
  /** The value in [0, m). */
  exactOfResidue: { operands: ["residue"], result: "exact" },
  /** Of any integer. */
  residueOfExact: { operands: ["exact"], result: "residue" },

  /**
   * (length, residues, integers, exacts): an array whose entries each have that many fields of each sort, all zero. The
   * three widths are literals. It gives a handle, which is an integer that no other array has and that is not 0. A
   * negative length, or one past the limit, is a `RangeError`. Arrays last until the exported function ends.
   */
  newArray: { operands: ["integer", "integer", "integer", "integer"], result: "integer" },
  arrayLength: { operands: ["integer"], result: "integer" },
  /** (array, length), in amortised constant time an entry. The handle stays, and new entries are zero. */
  resizeArray: { operands: ["integer", "integer"] },
  /** (array, index, field), where the field is a literal. An index out of range is a `RangeError`. */
  loadResidue: load("residue"),
  loadInteger: load("integer"),
  loadExact: load("exact"),
  /** (array, index, field, value), likewise. */
  storeResidue: store("residue"),
  storeInteger: store("integer"),
  storeExact: store("exact"),
  /** `releaseArrays(mark)` frees each array that was made since `markArrays` gave the mark. Older ones stay whole, even if they have grown since. */
  markArrays: { operands: [], result: "integer" },
  releaseArrays: { operands: ["integer"] },
} as const satisfies Record<string, Signature>;

export type Primitive = keyof typeof PRIMITIVES;
