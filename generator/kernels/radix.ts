import { bitLength } from "../common/integers.js";
import { at, range } from "../ir/at.js";
import { powerOfTwo } from "../ir/target.js";
import { Value } from "../ir/value.js";
import { magnitudeOf, type RadixChange } from "../layout/radix.js";
import { split } from "./carry.js";
import type { Kernel } from "./kernel.js";
import type { Row } from "./row.js";

/** The bits of an input digit that fall in one column. The last piece of a digit has no `width`: it is all the rest. */
interface Piece {
  readonly column: number;
  readonly shift: number;
  readonly width: number | undefined;
}

/** How a change is carried out. */
interface Method {
  /** The pieces of each input digit, lowest first. */
  readonly pieces: readonly (readonly Piece[])[];
  /** False when the pieces add up to true digits. */
  readonly carries: boolean;
  /** Whether the digits, and whether the last column too, are worked on as 32-bit integers inside doubles' code. */
  readonly narrow: boolean;
  readonly narrowTop: boolean;
}

/** A tile covers at least this many of the wider digits. */
const TILE_DIGITS = 8;

function piecesOf({ from, to }: RadixChange): Piece[][] {
  const top = from.ranges.findLastIndex((ends) => magnitudeOf(ends) > 0);
  return from.ranges.map((ends, digit) => {
    if (digit > top) return [];
    let position = digit * from.bits;
    const end = position + (digit === top ? bitLength(BigInt(magnitudeOf(ends))) : from.bits);
    const pieces: Piece[] = [];
    for (let column = Math.min(Math.floor(position / to.bits), to.count - 1); ; column++) {
      const [shift, next] = [position - column * to.bits, (column + 1) * to.bits];
      if (next >= end || column === to.count - 1) return [...pieces, { column, shift, width: undefined }];
      pieces.push({ column, shift, width: next - position });
      position = next;
    }
  });
}

function methodFor({ plan }: Kernel, change: RadixChange): Method {
  const { from, to } = change;
  const pieces = piecesOf(change);
  const columns = range(to.count).map(() => 0);
  pieces.forEach((parts, digit) => {
    let rest = magnitudeOf(at(from.ranges, digit));
    for (const { column, shift, width } of parts) {
      columns[column] = at(columns, column) + (width === undefined ? rest : powerOfTwo(width)) * powerOfTwo(shift);
      rest = Math.ceil(rest / powerOfTwo(width ?? 0));
    }
  });
  const half = to.balanced ? powerOfTwo(to.bits - 1) : 0;
  const fits = (bound: number): boolean => bound * (1 + powerOfTwo(1 - to.bits)) + half + 2 < powerOfTwo(31);
  const inputsFit = from.ranges.every((ends) => magnitudeOf(ends) < powerOfTwo(31));
  const narrow = plan.target.name === "double" && to.bits <= 30 && inputsFit && columns.slice(0, -1).every(fits);
  const trueDigits = from.ranges.every(([low, high]) => low >= 0 && high < powerOfTwo(from.bits));
  return { pieces, carries: to.balanced || !trueDigits, narrow, narrowTop: narrow && columns.every(fits) };
}

/** Splits a column into its digit and its carry. */
function takeDigit(
  kernel: Kernel,
  { bits, balanced }: RadixChange["to"],
  narrow: boolean,
  column: Value,
  name: string,
): { low: Value; carry: Value } {
  if (column.constant === 0) return { low: column, carry: column };
  if (!narrow && kernel.plan.target.carry === "round") {
    return split(kernel, column.named(name), `${name}High`, balanced ? "round" : "floor", bits);
  }
  const half = Value.of(balanced ? powerOfTwo(bits - 1) : 0);
  const raised = column.plus(half);
  const { low, carry } = (narrow ? raised.narrowed() : raised).named(name).split(bits, "floor", `${name}High`);
  return { low: low.minus(half), carry };
}

/** How many input digits, and how many output digits, span the same bits in one tile. */
function tileLengths({ from, to }: RadixChange): [number, number] {
  let bits = from.bits;
  while (bits % to.bits !== 0) bits += from.bits;
  bits *= Math.ceil((TILE_DIGITS * Math.max(from.bits, to.bits)) / bits);
  return [bits / from.bits, bits / to.bits];
}

/**
 * Sets `out` to the digits, in another radix, of the integer that `digits` spell. The two may not overlap.
 * @param name what the tiles of this change are named after, which no other change of the program may share
 */
export function changeRadix(kernel: Kernel, name: string, out: Row, digits: Row, change: RadixChange): void {
  const { from, to } = change;
  const { pieces, carries, narrow, narrowTop } = methodFor(kernel, change);
  const tiled = kernel.plan.tile !== undefined;
  const carried = carries ? { c: kernel.scratch({ array: "CARRY", prefix: "c" }, 1) } : {};

  const run = (firstDigit: number, firstColumn: number, t: Row, x: Row, last: boolean): void => {
    const step = ({ t, x, c }: { t: Row; x: Row; c?: Row }): void => {
      const columns = t.indices().map((): Value[] => []);
      for (const i of x.indices()) {
        let rest: Value | undefined;
        for (const { column, shift, width } of at(pieces, firstDigit + i)) {
          rest ??= x.get(i);
          let piece = rest;
          if (width !== undefined) {
            const whole = (narrow ? rest.narrowed() : rest).named(x.nameOf(i, "Bits"));
            ({ low: piece, carry: rest } = split(kernel, whole, x.nameOf(i, "High"), "floor", width));
          }
          const shifted = piece.times(Value.of(powerOfTwo(shift)));
          const isNarrow = shift > 0 && (column === to.count - 1 ? narrowTop : narrow);
          at(columns, column - firstColumn).push(isNarrow ? shifted.narrowed() : shifted);
        }
      }
      let carry = c?.get(0) ?? Value.of(0);
      if (narrow && tiled) carry = carry.narrowed();
      columns.forEach((terms, j) => {
        let low = [...terms, carry].reduce((sum, term) => sum.plus(term));
        if (c && !(last && j === t.length - 1))
          ({ low, carry } = takeDigit(kernel, to, narrow, low, t.nameOf(j, "Sum")));
        t.set(j, low);
      });
      if (!last) c?.set(0, carry);
    };
    const summary = `Turns ${x.length} digits of ${from.bits} bits into ${t.length} of ${to.bits}${carries ? ", with the carry in c[0]" : ""}.`;
    kernel.tile(`${name}${last ? "Top" : "Run"}`, summary, { t, x, ...carried } as Record<"t" | "x", Row>, step);
  };

  const [inputs, outputs] = tileLengths(change);
  const topDigit = pieces.findLastIndex((parts) => parts.length > 0);
  let [digit, column] = [0, 0];
  for (; tiled && digit + inputs <= topDigit && column + outputs < to.count; digit += inputs, column += outputs) {
    run(digit, column, out.slice(column, column + outputs), digits.slice(digit, digit + inputs), false);
  }
  run(digit, column, out.slice(column), digits.slice(digit), true);
}
