import { InputError } from "../../common/errors.js";
import { withCommas } from "../../common/integers.js";
import type { Candidate, Role } from "../candidates.js";
import { MAX_TEXT_LENGTH, SIZE_LIMIT } from "../limits.js";
import type { Radix } from "./digit-runs.js";
import { type Entry, entriesOf } from "./entries.js";
import { isLimbList } from "./limb-lists.js";
import { offered } from "./roles.js";
import { readValue } from "./value.js";
import { unwrap } from "./wrappers.js";

/** The radix that a title or comment mentions, when it mentions only one. `openssl -modulus` prints hex. */
function statedRadix(text: string): Radix | undefined {
  const hex = /\bhex(?:adecimal)?\b|\bbase[ -]?16\b/i.test(text) || /^Modulus=(?:\w\w)+$/m.test(text);
  const decimal = /\bdecimal\b|\bbase[ -]?10\b/i.test(text);
  if (hex === decimal) return undefined;
  return hex ? "hex" : "decimal";
}

export function checkTextLength(text: string): void {
  if (text.length > MAX_TEXT_LENGTH) {
    throw new InputError(
      `The text is past the limit of ${withCommas(MAX_TEXT_LENGTH)} characters.`,
      `Give only the modulus, which has to be within ${SIZE_LIMIT}.`,
    );
  }
}

/** `inCode`: the text has blocks, so a number with no name is part of some statement. */
function roleIn({ role, text }: Entry, inCode: boolean): Role | undefined {
  if (unwrap(text)?.makes) return "modulus";
  return inCode && (role === undefined || !/\w/.test(text)) ? "other" : role;
}

/** A modulus that is computed by an unknown call must be reported, or another number would be taken in its place. */
function hidesModulus({ name = "", role, text }: Entry): boolean {
  return role === "modulus" && /^p$|modulus|prime/i.test(name) && /^\s*(?:new )?[\w.:<>!]+\([^)]*(?<!\w)\d/.test(text);
}

/** The numbers in free text: a bare value, or values among labels, titles and comments. */
export function listingCandidates(text: string, typed: boolean): Candidate[] {
  checkTextLength(text);
  const { values, prose } = entriesOf(text);
  const radix = statedRadix(text);
  const inCode = values.length > 1 && values.some((entry) => /^\s*\}[\s)\]};,]*$|^\s*\{\s*$/.test(entry.text));
  // A lone line of words is a mistyped value, and reading it gives the precise error.
  const isLoneLine = values.length === 0 && prose.length === 1;
  const entries = isLoneLine ? prose : [...values, ...prose.filter(hidesModulus)];
  return offered(
    entries.map((entry) => ({
      name: entry.name,
      line: entry.line,
      role: roleIn(entry, inCode),
      fault: isLimbList(entry.text) ? "a list of limbs, whose order is unknown" : undefined,
      read: () => readValue(entry.text, { offset: entry.offset, labelled: entry.labelled, radix, typed }),
    })),
  );
}
