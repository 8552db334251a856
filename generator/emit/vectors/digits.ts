import { bitLength } from "../../common/integers.js";
import { range } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import { LANES, type LaneLayout, WORD_BITS } from "../../layout/vectors/layout.js";

/** The statements that change the radix of one entry, unrolled: a loop's variable shifts cost more than a product. */
export interface DigitStatements {
  readonly fromBytes: readonly string[];
  readonly toBytes: readonly string[];
}

const cell = (i: number): string => `words[place${i === 0 ? "" : ` + ${i * LANES}`}]`;
const maskOf = (bits: number): string => (bits === WORD_BITS ? "" : ` & 0x${(powerOfTwo(bits) - 1).toString(16)}`);

/** The field of `width` bits that starts at bit `start`, from the first `count` variables of `bits` bits each. */
function field(prefix: string, count: number, bits: number, start: number, width: number): string {
  const parts = range(count).flatMap((i) => {
    const shift = i * bits - start;
    if (shift <= -bits || shift >= width) return [];
    return shift === 0 ? `${prefix}${i}` : `(${prefix}${i} ${shift > 0 ? `<< ${shift}` : `>>> ${-shift}`})`;
  });
  return parts.length > 1 ? `(${parts.join(" | ")})` : (parts[0] ?? "0");
}

function fromBytes({ limbs, limbBits }: LaneLayout, count: number): string[] {
  const half = powerOfTwo(limbBits - 1);
  const digits = range(limbs).flatMap((i) => {
    const digit = field("w", count, WORD_BITS, i * limbBits, limbBits) + maskOf(limbBits);
    const sum = i === 0 ? `(${digit})` : `(${digit}) + (t${i - 1} >> ${limbBits})`;
    if (i === limbs - 1) return `${cell(i)} = ${sum};`;
    return [`const t${i} = ${sum} + ${half};`, `${cell(i)} = (t${i}${maskOf(limbBits)}) - ${half};`];
  });
  return [...range(count).map((i) => `const w${i} = ENTRY_VIEW.getInt32(${4 * i}, true);`), ...digits];
}

/** The digits are those of a value between −m and m, which gets m added if it is negative. No branch depends on them. */
function toBytes({ limbs, limbBits, modulus }: LaneLayout, count: number): string[] {
  // Digits that start past the last word come out as zero.
  const used = Math.min(limbs, Math.ceil((count * WORD_BITS) / limbBits));
  const digits = range(used).flatMap((i) => {
    const digit = BigInt.asUintN(limbBits, modulus >> BigInt(i * limbBits));
    const terms = [`${cell(i)}!`, `(negative & ${digit})`, ...(i > 0 ? [`(t${i - 1} >> ${limbBits})`] : [])];
    return [`const t${i} = (${terms.join(" + ")}) | 0;`, `const d${i} = t${i}${maskOf(limbBits)};`];
  });
  return [
    `${limbs > 1 ? "let" : "const"} top = ${cell(0)}!;`,
    ...range(limbs - 1).map((i) => `top = (top >> ${limbBits}) + ${cell(i + 1)}!;`),
    "const negative = top >> 31;",
    ...digits,
    ...range(count).map(
      (i) => `ENTRY_VIEW.setInt32(${4 * i}, ${field("d", used, limbBits, i * WORD_BITS, WORD_BITS)}, true);`,
    ),
  ];
}

export function printDigits(layout: LaneLayout): DigitStatements {
  const count = Math.ceil(bitLength(layout.modulus) / WORD_BITS);
  return { fromBytes: fromBytes(layout, count), toBytes: toBytes(layout, count) };
}
