import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/suggest.js";
import type { Reading } from "../candidates.js";
import { ambiguousCurve, findPreset, presetsNear, presetsOfCurve, unknownPreset } from "../preset-names.js";
import { isDigitRun, type Radix, readDigitRun } from "./digit-runs.js";
import { evaluate } from "./expression.js";
import { TextError } from "./text-error.js";

/** What is known about a value from the text around it. */
export interface Surroundings {
  /** The index of the value in the whole text. */
  readonly offset: number;
  readonly labelled: boolean;
  readonly radix: Radix | undefined;
  /** The user typed it, so a message may quote it. */
  readonly typed: boolean;
}

/** A call that states its radix: `new BN("…", 16)`, `int("…", 10)`. */
const CALL_WITH_RADIX = /^[\w.:() ]{1,60}\(\s*["']([\w\s]+)["']\s*,\s*(16|10|["']hex["'])\s*\)$/;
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

/** Reads one value: a preset name, digits or an expression. */
export function readValue(text: string, { offset, labelled, radix, typed }: Surroundings): Reading {
  const core = bare(text);
  // Names come first, as "ed25519" is also hex.
  const preset = findPreset(core);
  if (preset) return { value: preset.value, form: "a preset" };
  if (presetsOfCurve(core).length > 0) throw ambiguousCurve(core, quoted(core));
  if (isDigitRun(core)) return readDigitRun(core, labelled, radix);

  const [, digits = "", base] = CALL_WITH_RADIX.exec(core) ?? [];
  if (base !== undefined && isDigitRun(digits))
    return readDigitRun(base === "10" ? digits : `0x${digits.replace(/^0x/i, "")}`, true, "decimal");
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
