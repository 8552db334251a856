import { findPreset, presetsOfCurve } from "../preset-names.js";
import { isDigitRun } from "./digit-runs.js";
import { bare } from "./value.js";

/** A word that cannot be hex, nor the suffix or prefix of a literal; or one in a legacy code page. */
const WORD =
  /(?<![\p{L}\d\\_])(?!(?:BigInt|int|ZZ|Integer|mpz|pow)\()(?![a-f]+(?!\p{L}))(?:[\p{Lu}\p{Ll}\p{Lo}]|\ufffd{2})/iu;
const COMMENT =
  /\/\*[\s\S]*?(?:\*\/|$)|#(?!define\b)[^\n]*|\/\/[^\n]*|```[a-z]*|^[ \t]*(?:[-=*_~]{3,}[ \t]*$|[;%][^\n]*)/gm;
const REMARK = /(?<=\s)\((?:\d+[ -])?[a-z][a-z ,-]{2,60}\)(?=[.;, \t]{0,9}$)/gim;

function blanked(text: string): string {
  return text.replace(/[^\n]/g, " ");
}

/** Replaces comments, rules and remarks such as "(255 bits)" with spaces, which keeps every position. */
export function blankComments(text: string): string {
  const isDivision = (comment: string, at: number): boolean =>
    /^\/\/\s*[\d(]/.test(comment) &&
    !WORD.test(comment.split("#")[0] ?? "") &&
    /[\w)] *$/.test(text.slice(Math.max(0, at - 9), at));
  return text
    .replace(COMMENT, (comment, at: number) =>
      isDivision(comment, at) ? comment.replace(/#.*/, blanked) : blanked(comment),
    )
    .replace(REMARK, (remark) => (WORD.test(remark) ? blanked(remark) : remark));
}

/** A line of digits with a typing or scanning error in it must be reported, not skipped as a title. */
function isDamagedNumber(text: string): boolean {
  const [first = ""] = text.split(/\s/, 1);
  const hexDigits = first.replace(/[^\da-f]/gi, "").length;
  const letters = first.replace(/[^\p{L}\d]/gu, "").length;
  return hexDigits >= 7 && hexDigits >= 0.85 * letters && !findPreset(first.replace(/\W+$/, ""));
}

/** Whether a line, or what follows its label, is words for people. `assigned`: the line has an equals sign. */
export function isProse(text: string, assigned: boolean): boolean {
  const core = bare(text);
  if (findPreset(core)) return false;
  if (presetsOfCurve(core).length > 0 || /^(?:19|20)\d\d-[01]\d-[0-3]\d\b/.test(core)) return true;
  // The RFCs give each group as a formula in π or e, and then in hex.
  if (/\b(?:pi|e) ?\]/.test(core)) return true;
  if (isDigitRun(core) || isDamagedNumber(core) || (assigned && /^\d/.test(core))) return false;
  const isFormula = /^[\s(]{0,9}\w+\s*(?:[\^*+]|<<|- )|\(\s*["']/.test(core) && !/^\p{L}{3,}\s/u.test(core);
  return WORD.test(core) && !isFormula;
}

/** The name in a label: `P` in `export const P: bigint`, `p` in "The value of p is". */
function nameIn(label: string): string | undefined {
  const words = label.replace(/\([^)]*\)|:.*/g, " ").match(/[\p{L}_][\p{L}\d_]*/gu) ?? [];
  const name = words.findLast((word) => !/^(?:is|in|hex|hexadecimal|decimal|value)$/i.test(word));
  return name !== undefined && name.length <= 24 ? name : undefined;
}

/** Finds `p =`, `const P: bigint =`, `Modulus:`, `#define P` or "The prime is" at the start of a line. */
export function labelOf(line: string): { name: string | undefined; length: number } | undefined {
  const indent = line.length - line.trimStart().length;
  const text = line.slice(indent, indent + 200);
  if (/^[\da-f]{2}:[\da-f]{2}\b/i.test(text)) return undefined;
  const label =
    /^#define\s+\w+/.exec(text) ??
    /^["'`$\\]?[\p{L}_][^=^]*?(?::=|=|≔)/u.exec(text) ??
    /^["'`]?[\p{L}_][^:^]*:/u.exec(text) ??
    /^\p{L}[^^]*\sis\b/u.exec(text);
  return label ? { name: nameIn(label[0]), length: indent + label[0].length } : undefined;
}
