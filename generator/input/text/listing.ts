import { InputError } from "../../common/errors.js";
import { withCommas } from "../../common/integers.js";
import { type Candidate, type Role, readable } from "../candidates.js";
import { MAX_TEXT_LENGTH, SIZE_LIMIT } from "../limits.js";
import type { Radix } from "./digit-runs.js";
import { type Entry, entriesOf } from "./entries.js";
import { isLimbList } from "./limb-lists.js";
import { blankComments } from "./lines.js";
import { withoutPageBreaks } from "./page-breaks.js";
import { placesOf } from "./places.js";
import { counted, offered } from "./roles.js";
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

/** Declarations, by which a file is known to be a program. */
const DECLARATION = /^[ \t]*(?:export|pub|static|const|let|var|final|#define|import|use|def|fn|impl|u?int\d*)[ \t]/m;

/** For each place, the entry that it starts in. */
function holders(places: readonly Entry[], entries: readonly Entry[]): (Entry | undefined)[] {
  const sorted = [...entries].sort((x, y) => x.offset - y.offset);
  let index = 0;
  return places.map(({ offset, text }) => {
    const start = offset + text.length - text.trimStart().length;
    while ((sorted[index + 1]?.offset ?? Infinity) <= start) index++;
    const entry = sorted[index];
    return entry && entry.offset <= start && start < entry.offset + entry.text.length ? entry : undefined;
  });
}

/** The numbers in free text: a bare value, or values among labels, titles and comments. */
export function listingCandidates(original: string, typed: boolean, fromFile: boolean): Candidate[] {
  checkTextLength(original);
  const text = withoutPageBreaks(original);
  const { values, prose } = entriesOf(text);
  const radix = statedRadix(text);
  const inBlocks = values.length > 1 && values.some((entry) => /^\s*\}[\s)\]};,]*$|^\s*\{\s*$/.test(entry.text));
  const isProgram = inBlocks || (fromFile && DECLARATION.test(blankComments(text)));
  // A lone line of words is a mistyped value, and reading it gives the precise error.
  const isLoneLine = values.length === 0 && prose.length === 1;
  const entries = isLoneLine ? prose : [...values, ...prose.filter(hidesModulus)];
  const candidateOf = (entry: Entry): Candidate => ({
    name: entry.name,
    line: entry.line,
    role: isProgram && entry.role === "unknown" && !unwrap(entry.text)?.makes ? "other" : roleIn(entry, inBlocks),
    fault: isLimbList(entry.text) ? "a list of limbs, whose order is unknown" : undefined,
    read: () => readValue(entry.text, { offset: entry.offset, labelled: entry.labelled, radix, typed }),
  });

  // A place gives the whole value that it is a part of. Where that cannot be read, as in a list, it gives its own line.
  const places = counted(placesOf(original));
  const wholes = holders(places, entries);
  const rest = new Set(entries);
  const canRead = new Map<Entry, boolean>();
  const isReadable = (entry: Entry): boolean => {
    if (!canRead.has(entry)) canRead.set(entry, readable(candidateOf(entry)) !== undefined);
    return canRead.get(entry) === true;
  };
  const first = places.map((place, index): Candidate => {
    const whole = wholes[index];
    const placeName = place.name;
    if (whole && (whole.text === place.text || isReadable(whole) || !isReadable(place))) {
      return { ...candidateOf(whole), placeName, unlisted: !rest.delete(whole) };
    }
    return { ...candidateOf(place), role: "other", placeName, unlisted: !isReadable(place) };
  });
  return offered(first, [...rest].map(candidateOf));
}
