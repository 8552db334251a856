import { InputError } from "../../common/errors.js";
import { withCommas } from "../../common/integers.js";
import type { Candidate } from "../candidates.js";
import { MAX_TEXT_LENGTH, SIZE_LIMIT } from "../limits.js";
import type { Radix } from "./digit-runs.js";
import { entriesOf } from "./entries.js";
import { plausibleModuli } from "./roles.js";
import { readValue } from "./value.js";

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

/** The numbers in free text: a bare value, or values among labels, titles and comments. */
export function listingCandidates(text: string, typed: boolean): Candidate[] {
  checkTextLength(text);
  const { values, prose } = entriesOf(text);
  const radix = statedRadix(text);
  // A lone line of words is a mistyped value, and reading it gives the precise error.
  const entries = values.length === 0 && prose.length === 1 ? prose : values;
  return plausibleModuli(
    entries.map(({ name, line, labelled, offset, text: value }) => ({
      name,
      line,
      read: () => readValue(value, { offset, labelled, radix, typed }),
    })),
  );
}
