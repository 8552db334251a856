import { range } from "../../ir/at.js";
import { LIMB_BYTES } from "./layout.js";

const shuffleOf = (words: readonly number[]): string =>
  `i8x16.shuffle ${words.flatMap((word) => range(4).map((byte) => 4 * word + byte)).join(" ")}`;

/** A load or a store of one limb, spelt as a listing spells it. */
export function accessLimb(access: "load" | "store", limb: number): string {
  return `v128.${access}${limb === 0 ? "" : ` offset=${limb * LIMB_BYTES}`}`;
}

/** From two vectors of 64-bit lanes to one with the low, or the high, half of each. */
export const LOW_WORDS: string = shuffleOf([0, 2, 4, 6]);
export const HIGH_WORDS: string = shuffleOf([1, 3, 5, 7]);

/** Local 0 is the count. Each operand then has a register, which becomes its address, and a step. */
export function parameterLocal(operand: number): number {
  return 1 + 2 * operand;
}

/** Where the registers of a binary are. */
export interface Registers {
  readonly limbs: number;
  /** The byte address of register 0. */
  readonly base: number;
}

function update(local: number, operand: string, op: string): string[] {
  return [`local.get ${local}`, operand, `i32.${op}`, `local.set ${local}`];
}

/** The instructions before and after a kernel that make it a sweep: a loop over registers, by a fixed step for each operand. */
export function sweepFrame(operands: number, { limbs, base }: Registers): { before: string[]; after: string[] } {
  const pointers = range(operands).map(parameterLocal);
  const size = `i32.const ${limbs * LIMB_BYTES}`;
  return {
    before: [
      ...pointers.flatMap((local) => [
        ...update(local, size, "mul"),
        ...update(local, `i32.const ${base}`, "add"),
        ...update(local + 1, size, "mul"),
      ]),
      ...["block", "loop", "local.get 0", "i32.eqz", "br_if 1"],
    ],
    after: [
      ...pointers.flatMap((local) => update(local, `local.get ${local + 1}`, "add")),
      ...update(0, "i32.const 1", "sub"),
      ...["br 0", "end", "end"],
    ],
  };
}

/** How many operands `transposeLines` takes: four registers to write, and four to read. */
export const TRANSPOSE_OPERANDS = 8;
/** How many vector locals it uses. */
export const TRANSPOSE_LOCALS = 8;

/** Lane i of operand j = lane j of operand 4 + i, for every limb. */
export function transposeLines(limbs: number): string[] {
  const first = parameterLocal(TRANSPOSE_OPERANDS);
  const mixed = (x: number, y: number, words: number[]): string[] => [
    `local.get ${first + x}`,
    `local.get ${first + y}`,
    shuffleOf(words),
  ];
  return range(limbs).flatMap((limb) => {
    return [
      ...range(4).flatMap((i) => [
        `local.get ${parameterLocal(4 + i)}`,
        accessLimb("load", limb),
        `local.set ${first + i}`,
      ]),
      ...range(4).flatMap((i) => [
        ...mixed(i & 2, (i & 2) + 1, i % 2 === 0 ? [0, 4, 1, 5] : [2, 6, 3, 7]),
        `local.set ${first + 4 + i}`,
      ]),
      ...range(4).flatMap((j) => [
        `local.get ${parameterLocal(j)}`,
        ...mixed(4 + (j >> 1), 6 + (j >> 1), j % 2 === 0 ? [0, 1, 4, 5] : [2, 3, 6, 7]),
        accessLimb("store", limb),
      ]),
    ];
  });
}
