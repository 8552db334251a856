import type { Role } from "../candidates.js";
import { findPreset, presetsOfCurve } from "../preset-names.js";
import { isDigitRun } from "./digit-runs.js";
import { isLimbList } from "./limb-lists.js";
import { roleOf } from "./roles.js";
import { bare } from "./value.js";
import { unwrap } from "./wrappers.js";

/** A word that cannot be hex, nor the suffix or prefix of a literal; or one in a legacy code page. */
const WORD =
  /(?<![\p{L}\d\\_])(?!(?:BigInt|int|ZZ|Integer|mpz|pow)\()(?![a-f]+(?!\p{L}))(?:[\p{Lu}\p{Ll}\p{Lo}]|\ufffd{2})/iu;
const COMMENT =
  /\/\*[\s\S]*?(?:\*\/|$)|#!?\[[^\]#]*\][^\n]*|#(?!define\b)[^\n]*|\/\/[^\n]*|```[a-z]*|^[ \t]*(?:[-=*_~]{3,}[ \t]*$|[;%][^\n]*)/gm;
const REMARK = /(?<=\s)\((?:\d+[ -])?[a-z][a-z ,-]{2,60}\)(?=[.;, \t]{0,9}$)/gim;
/** The arguments by which Sage names or tunes a field, which would pass for assignments. */
const FIELD_OPTION = /, ?(?:proof|names?|impl|is_field) ?= ?(?:\w+|"\w+"|'\w+')(?=[,)])/g;

function blanked(text: string): string {
  return text.replace(/[^\n]/g, " ");
}

/** Replaces comments, rules and remarks such as "(255 bits)" with spaces, which keeps every position. */
export function blankRemarks(text: string, comments: RegExp): string {
  const isDivision = (comment: string, at: number): boolean =>
    /^\/\/\s*[\d(]/.test(comment) &&
    !WORD.test(comment.split("#")[0] ?? "") &&
    /[\w)] *$/.test(text.slice(Math.max(0, at - 9), at));
  return text
    .replace(comments, (comment, at: number) =>
      isDivision(comment, at) ? comment.replace(/#.*/, blanked) : blanked(comment),
    )
    .replace(REMARK, (remark) => (WORD.test(remark) ? blanked(remark) : remark));
}

/** `blankRemarks`, and the same for Rust's attributes and Sage's options. */
export function blankComments(text: string): string {
  return blankRemarks(text, COMMENT).replace(FIELD_OPTION, blanked);
}

/** The numbers in Rust's attributes, such as `#[modulus = "97"]`, which `blankComments` takes for comments. */
export function attributesOf(text: string): { name: string; value: string; offset: number }[] {
  const within = (pattern: RegExp, part: string, start: number): { match: RegExpExecArray; at: number }[] =>
    [...part.matchAll(pattern)].map((match) => ({ match, at: start + match.index }));
  return within(COMMENT, text, 0)
    .filter(({ match }) => /^#!?\[/.test(match[0]))
    .flatMap(({ match, at }) => within(/\/\/.*|\/\*.*|#!?\[[^\]#]*\]/g, match[0], at))
    .filter(({ match }) => match[0].startsWith("#"))
    .flatMap(({ match, at }) =>
      within(/\/\/.*|\b(\w{1,40})\s*=\s*("(?:\d|[\da-f]{8})[^"]*"|\d\w*(?=\s*[,)\]]))/gi, match[0], at),
    )
    .flatMap(({ match: [whole, name, value], at }) =>
      name && value ? [{ name, value, offset: at + whole.length - value.length }] : [],
    );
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
  const core = bare(unwrap(text)?.text ?? text);
  if (findPreset(core) || (isLimbList(core) && (assigned || !/\p{L}{2} /u.test(core)))) return false;
  return isWords(core, assigned);
}

/** `isProse` for a text without its quotes that is no preset, call or list. */
export function isWords(core: string, assigned: boolean): boolean {
  if (presetsOfCurve(core).length > 0 || /^(?:19|20)\d\d-[01]\d-[0-3]\d\b/.test(core)) return true;
  // The RFCs give each group as a formula in π or e, and then in hex.
  if (/\b(?:pi|e) ?\]/.test(core)) return true;
  if (isDigitRun(core) || isDamagedNumber(core) || (assigned && /^\d/.test(core))) return false;
  const isFormula = /^[\s(]{0,9}\w+\s*(?:[\^*+]|<<|- )|\(\s*["']/.test(core) && !/^\p{L}{3,}\s/u.test(core);
  return WORD.test(core) && !isFormula;
}

/** Whether a formula, such as (p − 1)/2, starts with a variable. */
export function hasVariable(text: string): boolean {
  return /^[\s(]*\p{L}(?![\p{L}\d])/u.test(text);
}

export interface Label {
  readonly name: string | undefined;
  readonly role: Role | undefined;
}

/** A longer run of letters and digits could be part of a key, so it is not repeated as a name. */
function isShowable(name: string): boolean {
  return name.length <= 24 || (name.length <= 64 && /^(?:[A-Z\d_]+|[a-z\d_]+)$/.test(name) && !/[^_]{17}/.test(name));
}

/** What a label names: `P` in `export const P: bigint`, `p` in "The value of p is". */
export function readLabel(label: string): Label {
  const text = label.slice(-200).replace(/\([^)]*\)|(?<!:):(?!:).*|[=≔]|\*?big\.Int\b|\bu?int\d+\s*=|, _\s/g, " ");
  const words = text.match(/[\p{L}_][\p{L}\d_]*/gu) ?? [];
  const name = words.findLast((word) => !/^(?:is|in|hex|hexadecimal|decimal|value)$/i.test(word));
  return { name: name !== undefined && isShowable(name) ? name : undefined, role: roleOf(text) };
}

/** Finds `p =`, `const P: bigint =`, `Modulus:`, `#define P` or "The prime is" at the start of a line. */
export function labelOf(line: string): (Label & { length: number }) | undefined {
  const indent = line.length - line.trimStart().length;
  const text = line.slice(indent, indent + 200);
  if (/^[\da-f]{2}:[\da-f]{2}\b/i.test(text)) return undefined;
  const label =
    /^#define\s+\w+/.exec(text) ??
    /^["'`$\\]?[\p{L}_][^=^]*?(?::=|=|≔)/u.exec(text) ??
    /^["'`]?[\p{L}_][^:^]*:(?!:)/u.exec(text) ??
    /^\p{L}[^^]*\sis\b/u.exec(text);
  return label ? { ...readLabel(label[0]), length: indent + label[0].length } : undefined;
}
