import { InputError } from "../../common/errors.js";
import type { Reading } from "../candidates.js";

export type Radix = "hex" | "decimal";

/** The widest group of digits; longer pieces are wrapped lines. */
const MAX_GROUP = 16;
const MIN_LINE = 24;
/** The widths that tools and people wrap at. */
const USUAL_LINES = [32, 40, 48, 50, 60, 64, 70, 72, 76, 80];

/** Whether the text is only digits, in groups or not: no arithmetic, and 0x at most in front. */
export function isDigitRun(text: string): boolean {
  return /^(?:0x\s*)?[\da-f][\da-f_:\s]*$/i.test(text) && !/^0b[01_]+$/i.test(text);
}

/**
 * Whether pieces of these lengths are one number cut into lines, and not a list. A list of primes has equal
 * lines too, so a full last line needs four lines, or a label that names them as one.
 */
function isWrapped(lengths: readonly number[], labelled: boolean): boolean {
  const width = Math.max(...lengths.slice(0, -1));
  const last = lengths.at(-1) ?? 0;
  // A label, or 0x, takes room from the first line.
  const regular = lengths.slice(1, -1).every((length) => length === width);
  if (width < MIN_LINE || !regular) return false;
  if (labelled) return lengths.length === 2 ? width <= 132 : last <= width;
  if (last > width || (lengths[0] ?? 0) < width - 2) return false;
  const usual = USUAL_LINES.includes(width) || USUAL_LINES.includes(width + 2);
  return last >= width - 2 ? usual && lengths.length >= 4 : usual || lengths.length >= 3;
}

/** Whether short groups have one width, but for a shorter first one or, in a long run, a shorter last one. */
function isGrouped(lengths: readonly number[]): boolean {
  const width = Math.max(...lengths);
  const full = lengths.slice(1, lengths.length >= 4 ? -1 : undefined);
  return width >= 2 && width <= MAX_GROUP && full.every((length) => length === width);
}

function groupsOf(run: string): string[] {
  return run
    .replace(/^0x\s*/i, "")
    .replaceAll("_", "")
    .trim()
    .split(/\s+/);
}

/** Whether a digit run, on one line or several, is laid out as one number. */
export function isOneNumber(run: string, labelled: boolean): boolean {
  if (run.includes(":")) return /^(?:[\da-f]{2}:\s*)+[\da-f]{2}$/i.test(run);
  const lengths = groupsOf(run).map((group) => group.length);
  if (lengths.length === 1) return true;
  const oneGroupALine = run.split("\n").length === lengths.length;
  return (!oneGroupALine && isGrouped(lengths)) || isWrapped(lengths, labelled);
}

function ambiguous(
  readings: string,
  hint = "Write 0x in front for hex, or the digits alone, in one piece, for decimal.",
): InputError {
  return new InputError(`The number is ambiguous: it could be ${readings}.`, hint);
}

/** The radix of a run of 0-9 alone. `stated` is the radix that the text around it mentions. */
function radixOfPlainDigits(run: string, groups: readonly string[], stated: Radix | undefined): Radix {
  const width = Math.max(...groups.map((group) => group.length));
  if (groups.length === 1 || width > MAX_GROUP) {
    if (stated === "hex")
      throw ambiguous(
        "hex, as the text around it suggests, or decimal",
        "Write 0x in front for hex, or give the number alone for decimal.",
      );
    if (/^0\d/.test(run) && stated === undefined)
      throw ambiguous(
        "hex, octal or decimal, given its leading zero",
        "Write 0x or 0o in front, or drop the zero for decimal.",
      );
    return "decimal";
  }
  if (stated) return stated;
  if (width === 3 && !run.startsWith("0") && groups.at(-1)?.length === 3) {
    if (groups.length === 2 && run.includes(" "))
      throw ambiguous("one number or several", "Write one number, with no space in it.");
    return "decimal";
  }
  // Tables of decimal constants are printed in fives and tens; hex never is.
  if ((width === 5 || width === 10) && groups.length >= 6) return "decimal";
  throw ambiguous("hex or decimal");
}

/** 1e9 is both hex and a power of ten. An exponent that no modulus could have settles it. */
function checkNotExponent(digits: string): void {
  const [, mantissa, exponent] = /^([1-9]\d*)e(\d{1,2}|[1-9]\d{2,3})$/i.exec(digits) ?? [];
  if (mantissa === undefined) return;
  const hint = "Write 0x in front for hex, or use ^ for the power of ten.";
  if (digits.length > 16) throw ambiguous("hex, or decimal with an exponent", hint);
  throw ambiguous(`hex 0x${digits}, or ${mantissa === "1" ? "" : `${mantissa} * `}10^${Number(exponent)}`, hint);
}

/** The value of a digit run: plain, grouped, wrapped, or bytes between colons. */
export function readDigitRun(run: string, labelled: boolean, stated: Radix | undefined): Reading {
  if (!isOneNumber(run, labelled)) {
    throw new InputError(
      "The digits are in uneven groups, so they may be several numbers, or one with a part missing.",
      "Give one number, in one piece.",
    );
  }
  const groups = groupsOf(run.replaceAll(":", " "));
  const digits = groups.join("");
  const marked = /^0x|:/i.test(run);
  if (!marked && stated !== "hex") checkNotExponent(digits);
  const radix = marked || /[a-f]/i.test(digits) ? "hex" : radixOfPlainDigits(run, groups, stated);
  return { value: BigInt(radix === "hex" ? `0x${digits}` : digits), form: radix };
}
