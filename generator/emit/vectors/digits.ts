import { range } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import { WORD_BITS } from "../../plan/vectors/layout.js";

/** How an engine stores the digits of an entry: `lanes` words apart. */
export interface DigitFormat {
  readonly lanes: number;
  readonly limbs: number;
  readonly limbBits: number;
  /** Set if the digits that come out may be those of a value between −m and 0. */
  readonly modulus?: bigint;
}

/** The statements that change the radix of one entry, unrolled: a loop's variable shifts cost more than a product. */
export interface DigitStatements {
  readonly fromBytes: readonly string[];
  readonly toBytes: readonly string[];
}

const cell = ({ lanes }: DigitFormat, i: number): string => `words[place${i === 0 ? "" : ` + ${i * lanes}`}]`;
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

function fromBytes(format: DigitFormat, count: number): string[] {
  const { limbs, limbBits } = format;
  const half = powerOfTwo(limbBits - 1);
  const digits = range(limbs).flatMap((i) => {
    const digit = field("w", count, WORD_BITS, i * limbBits, limbBits) + maskOf(limbBits);
    const sum = i === 0 ? `(${digit})` : `(${digit}) + (t${i - 1} >> ${limbBits})`;
    if (i === limbs - 1) return `${cell(format, i)} = ${sum};`;
    return [`const t${i} = ${sum} + ${half};`, `${cell(format, i)} = (t${i}${maskOf(limbBits)}) - ${half};`];
  });
  return [...range(count).map((i) => `const w${i} = ENTRY_VIEW.getInt32(${4 * i}, true);`), ...digits];
}

/** Adds m to digits that stand for a negative value, and carries. No branch depends on them. */
function madeCanonical(format: DigitFormat, modulus: bigint): string[] {
  const { limbs, limbBits } = format;
  const digits = range(limbs).flatMap((i) => {
    const digit = BigInt.asUintN(limbBits, modulus >> BigInt(i * limbBits));
    const terms = [`${cell(format, i)}!`, `(negative & ${digit})`, ...(i > 0 ? [`(t${i - 1} >> ${limbBits})`] : [])];
    return [`const t${i} = (${terms.join(" + ")}) | 0;`, `const d${i} = t${i}${maskOf(limbBits)};`];
  });
  const carries = range(limbs - 1).map((i) => `top = (top >> ${limbBits}) + ${cell(format, i + 1)}!;`);
  return [
    `${limbs > 1 ? "let" : "const"} top = ${cell(format, 0)}!;`,
    ...carries,
    "const negative = top >> 31;",
    ...digits,
  ];
}

function toBytes(format: DigitFormat, count: number): string[] {
  const { limbs, limbBits, modulus } = format;
  // Digits that start past the last word are zero.
  const used = Math.min(limbs, Math.ceil((count * WORD_BITS) / limbBits));
  const digits =
    modulus === undefined
      ? range(used).map((i) => `const d${i} = ${cell(format, i)}!;`)
      : madeCanonical(format, modulus).slice(0, used < limbs ? 2 * (used - limbs) : undefined);
  const word = (i: number): string => field("d", used, limbBits, i * WORD_BITS, WORD_BITS);
  return [...digits, ...range(count).map((i) => `ENTRY_VIEW.setInt32(${4 * i}, ${word(i)}, true);`)];
}

export function printDigits(format: DigitFormat, bits: number): DigitStatements {
  const count = Math.ceil(bits / WORD_BITS);
  return { fromBytes: fromBytes(format, count), toBytes: toBytes(format, count) };
}
