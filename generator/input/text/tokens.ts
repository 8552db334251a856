import { MAX_INTERMEDIATE_BITS, SIZE_LIMIT } from "../limits.js";
import { TextError } from "./text-error.js";

export type Operator = "+" | "-" | "*" | "/" | "^" | "**" | "<<" | "(" | ")" | "{" | "}" | "[" | "]" | "," | "pow";

export type Token = { readonly offset: number } & (
  | { readonly kind: "number" | "superscript"; readonly value: bigint }
  | { readonly kind: Operator | "end" }
);

/** What carries no meaning: space, quotes, TeX spacing and delimiters, and conversions to a big integer. */
const IGNORED =
  /[\s"'`“”‘’$]+|\\(?:left|right|[bB]igg?[lr]?)(?![a-z])|\\[,;! \n()[\]]|(?:BigInt|int|ZZ|Integer|mpz)(?=\()/y;

const OPERATORS: readonly (readonly [RegExp, Operator])[] = [
  [/\*\*/y, "**"],
  [/<<|≪|\\ll/y, "<<"],
  [/[+＋]/y, "+"],
  [/[-−‐‑‒–—－]/y, "-"],
  [/[*·⋅∙•×∗]|\\cdot|\\times/y, "*"],
  [/\/\/?|÷/y, "/"],
  [/[\^ˆ↑]/y, "^"],
  [/pow(?=\()/y, "pow"],
];

const SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUPERSCRIPT = /[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y;
const PREFIXED = /0x[\da-f]+(?:[_'][\da-f]+)*|0b[01]+(?:[_'][01]+)*|0o[0-7]+(?:[_'][0-7]+)*/iy;
const THOUSANDS = /[1-9]\d{0,2}(?:(?:,\d{3})+|(?:,\d\d)+,\d{3}|(?:\.\d{3}){2,}|(?:’\d{3})+)(?!\d)/y;
const DECIMAL = /(\d+(?:[_']\d+)*)(?:\.(\d+))?(?:e([+-]?\d+))?/iy;
/** Integer suffixes of JavaScript, C and Rust. */
const SUFFIX = /n|_?[ui](?:32|64|128)|ull|ul|ll|[ul]/iy;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

export function tooLarge(offset: number): TextError {
  return new TextError(offset, `The value is past ${SIZE_LIMIT}.`, "Check the exponents: a^b^c means a^(b^c).");
}

function decimalValue([, grouped = "", fraction, exponent]: RegExpExecArray, offset: number): bigint {
  const digits = grouped.replace(/[_']/g, "");
  if (fraction !== undefined && exponent !== undefined) {
    throw new TextError(
      offset,
      "The number looks rounded, as spreadsheets print large ones.",
      "Give all of its digits.",
    );
  }
  // "97.0" is 97, but "97.000" may be ninety-seven thousand.
  if ((fraction !== undefined && !/^00?$/.test(fraction)) || exponent?.startsWith("-")) {
    throw new TextError(offset, "The number is not an integer.", "Write a whole number, with no decimal point.");
  }
  if (/^0\d/.test(digits)) {
    throw new TextError(
      offset,
      "A number with a leading zero is ambiguous: it could be hex, octal or decimal.",
      "Write 0x or 0o in front, or drop the zero for decimal.",
    );
  }
  if (Number(exponent ?? 0) > MAX_INTERMEDIATE_BITS / 3) throw tooLarge(offset);
  return BigInt(digits) * 10n ** BigInt(exponent ?? 0);
}

function readNumber(text: string, offset: number, commasGroup: boolean): { value: bigint; length: number } | undefined {
  const prefixed = matchAt(PREFIXED, text, offset);
  if (prefixed) return { value: BigInt(prefixed[0].replace(/[_']/g, "")), length: prefixed[0].length };
  const thousands = commasGroup ? matchAt(THOUSANDS, text, offset) : null;
  if (thousands) return { value: BigInt(thousands[0].replace(/\D/g, "")), length: thousands[0].length };
  const decimal = matchAt(DECIMAL, text, offset);
  return decimal ? { value: decimalValue(decimal, offset), length: decimal[0].length } : undefined;
}

function unexpected(text: string, offset: number): TextError {
  const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
  if (character === "\ufffd")
    return new TextError(offset, "The text is not valid UTF-8.", "Save it as UTF-8 or UTF-16.");
  const name = /[\p{L}\p{N}\p{P}\p{S}]/u.test(character)
    ? `"${character}"`
    : `character U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  const hint = /[a-f]/i.test(character)
    ? "Inside an expression, hex needs 0x in front."
    : "An expression has integers, brackets and + - * / ^ ** <<, and no variables.";
  return new TextError(offset, `Syntax error: unexpected ${name}.`, hint);
}

function readToken(text: string, offset: number, commasGroup: boolean): { token: Token; length: number } {
  const number = readNumber(text, offset, commasGroup);
  if (number) {
    const length = number.length + (matchAt(SUFFIX, text, offset + number.length)?.[0].length ?? 0);
    return { token: { kind: "number", value: number.value, offset }, length };
  }
  const superscript = matchAt(SUPERSCRIPT, text, offset)?.[0];
  if (superscript) {
    const value = BigInt([...superscript].map((digit) => SUPERSCRIPT_DIGITS.indexOf(digit)).join(""));
    return { token: { kind: "superscript", value, offset }, length: superscript.length };
  }
  for (const [pattern, kind] of OPERATORS) {
    const match = matchAt(pattern, text, offset);
    if (match) return { token: { kind, offset }, length: match[0].length };
  }
  const character = text.charAt(offset);
  if ("(){}[],".includes(character)) return { token: { kind: character as Operator, offset }, length: 1 };
  throw unexpected(text, offset);
}

/** Splits an expression into tokens; the last is "end". */
export function tokenize(text: string): Token[] {
  // In pow(2,255) the comma separates arguments, not thousands.
  const commasGroup = !text.includes("pow(");
  const tokens: Token[] = [];
  for (let offset = 0; offset < text.length; ) {
    const ignored = matchAt(IGNORED, text, offset);
    if (ignored) {
      offset += ignored[0].length;
      continue;
    }
    const { token, length } = readToken(text, offset, commasGroup);
    tokens.push(token);
    offset += length;
  }
  return [...tokens, { kind: "end", offset: text.trimEnd().length }];
}
