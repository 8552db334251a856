import { InputError } from "../../common/errors.js";
import { isPrime } from "../../common/primality.js";
import { quoted } from "../../common/suggest.js";
import type { Reading } from "../candidates.js";
import { checkModulusRange } from "../limits.js";
import { ambiguousCurve, findPreset, presetsNear, presetsOfCurve, unknownPreset } from "../preset-names.js";
import { isDigitRun, type Radix, readDigitRun } from "./digit-runs.js";
import { evaluate } from "./expression.js";
import { isLimbList, limbListError } from "./limb-lists.js";
import { TextError } from "./text-error.js";
import { unwrap, type Wrapped } from "./wrappers.js";

/** What is known about a value from the text around it. */
export interface Surroundings {
  /** The index of the value in the whole text. */
  readonly offset: number;
  readonly labelled: boolean;
  readonly radix: Radix | undefined;
  /** The user typed it, so a message may quote it. */
  readonly typed: boolean;
}

/** The seam between two pieces of one string literal, or a line that a backslash continues. */
const SEAM = /["'`]\s{0,200}(?:\+\s{0,200})?["'`]|\\[ \t]{0,200}\n\s*/g;

/** The text without the punctuation that ends a statement or a sentence. */
function withoutTerminator(text: string): string {
  const trimmed = text.trimEnd();
  return /[;,.]$/.test(trimmed) ? trimmed.slice(0, -1).trimEnd() : trimmed;
}

/** The text without its terminator, seams, `BigInt(…)` and quotes. */
export function bare(text: string): string {
  const joined = withoutTerminator(text).replace(SEAM, "").trim();
  const argument =
    /^(?:BigInt)?\(([^()]*)\)$/
      .exec(joined)?.[1]
      ?.trim()
      .replace(/(["'`]),$/, "$1") ?? joined;
  return /^["'`“‘$]([^"'`]*)["'`”’$]$/.exec(argument)?.[1]?.trim() ?? argument;
}

function readExpression(text: string, offset: number): Reading {
  const [, exponent] = /^2(\d{2,4})\s*[-+−–][^^*<²]*$/.exec(bare(text)) ?? [];
  if (exponent !== undefined) {
    throw new InputError(
      `The expression is ambiguous: 2${exponent} could be 2^${exponent} with its superscript lost in copying.`,
      "Put the ^ back, or give the value as one number. In cmd.exe, an expression with ^ needs double quotes.",
    );
  }
  if (/["'`]\s{0,200}\+\s{0,200}["'`]/.test(text)) {
    throw new InputError(
      "A + between strings is ambiguous: it could join them or add them.",
      "Write each number in one piece, without quotes.",
    );
  }
  try {
    return { value: evaluate(withoutTerminator(text)), form: "an expression" };
  } catch (error) {
    throw error instanceof TextError ? new TextError(offset + error.offset, error.problem, error.hint) : error;
  }
}

function readPlain(text: string, { offset, labelled, radix, typed }: Surroundings): Reading {
  const core = bare(text);
  // Names come first, as "ed25519" is also hex.
  const preset = findPreset(core);
  if (preset) return { value: preset.value, form: "a preset" };
  if (presetsOfCurve(core).length > 0) throw ambiguousCurve(core, quoted(core));
  if (isDigitRun(core)) return readDigitRun(core, labelled, radix);

  if (isLimbList(core)) throw limbListError();
  if (typed && /^[\w./\\:~ -]*\.[a-z]{2,4}$|^[.~]{0,2}\/[a-z]/i.test(core)) {
    throw new InputError(
      `${quoted(core)} looks like a file name, not a modulus.`,
      "To read the modulus from a file, use --from FILE.",
    );
  }
  if (/^[a-z][\w-]{0,39}(?: [a-z]+)*$/i.test(core) && !/^[\da-f]{8}/i.test(core)) throw unknownPreset(core, typed);
  if (/^[a-z]{2}[\w.-]{1,20}$/i.test(core) && presetsNear(core).length > 0) throw unknownPreset(core, typed);
  return readExpression(text, offset);
}

/** The digits of a string that a call reads in a radix of its own. */
function readInRadix({ text, radix }: Wrapped): Reading {
  const digits = bare(text);
  if (!isDigitRun(digits) || (radix === "decimal" && /[a-fx]/i.test(digits))) {
    throw new InputError(
      `The call reads ${radix === "decimal" ? "decimal" : "hex"} digits, and its argument holds something else.`,
    );
  }
  if (radix === "decimal") return readDigitRun(digits, true, radix);
  const hex = digits.replace(/^0x/i, "");
  if (radix === "hex") return readDigitRun(`0x${hex}`, true, radix);
  if (!/^(?:[\da-f]{2})+$/i.test(hex))
    throw new InputError("Little-endian hex must be whole bytes, of two digits each.");
  return { value: BigInt(`0x${Buffer.from(hex, "hex").reverse().toString("hex")}`), form: "little-endian hex" };
}

/** Reads one value: a preset name, digits or an expression, alone or in the calls that make a big integer or a field. */
export function readValue(text: string, surroundings: Surroundings): Reading {
  const inner = unwrap(text);
  if (inner === undefined) return readPlain(text, surroundings);
  // A call reads its argument in the same way whatever a title says.
  const within = { ...surroundings, offset: surroundings.offset + inner.offset, radix: undefined };
  const reading = inner.radix === undefined ? readPlain(inner.text, within) : readInRadix(inner);
  if (inner.makes === "field" && !isPrime(checkModulusRange(reading.value))) {
    throw new InputError(
      "The size of this finite field is not prime, so its arithmetic is not that of the integers modulo a number.",
      "For those integers, give the number alone.",
    );
  }
  return reading;
}
