import { stripVTControlCharacters } from "node:util";
import { InputError } from "../common/errors.js";
import { type Candidate, choose, type Reading } from "./candidates.js";
import { decodeText } from "./decode.js";
import { asn1parseCandidates } from "./keys/asn1parse.js";
import { derCandidates, isDer } from "./keys/der.js";
import { jsonCandidates } from "./keys/jwk.js";
import { opensslCandidates } from "./keys/openssl-text.js";
import { pemCandidates } from "./keys/pem.js";
import { sshModuliCandidates } from "./keys/ssh-moduli.js";
import { checkModulusRange, MAX_FILE_BYTES } from "./limits.js";
import { checkTextLength, listingCandidates } from "./text/listing.js";
import { withoutPageBreaks } from "./text/page-breaks.js";
import { positionOf, TextError } from "./text/text-error.js";

/** The longest text that an error repeats. No RSA private key is this short. */
const MAX_QUOTED_LENGTH = 100;

/** Undoes what editors and the clipboard do: other line ends, invisible marks, full-width forms. */
function normalize(text: string): string {
  return text
    .replace(/\r\n?|[\f\u0085\u2028\u2029]/g, "\n")
    .replace(/[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g, "")
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0));
}

function textCandidates(original: string, typed: boolean, fromFile: boolean): Candidate[] {
  const text = withoutPageBreaks(original);
  if (text.trim() === "")
    throw new InputError(
      "The modulus is empty.",
      'Give a number, an expression such as "2^255 - 19", or a preset name.',
    );
  return (
    pemCandidates(text) ??
    jsonCandidates(text) ??
    opensslCandidates(text) ??
    asn1parseCandidates(text) ??
    sshModuliCandidates(text) ??
    listingCandidates(original, typed, fromFile)
  );
}

/** Puts the position into the message, and for typed text points at it. */
function located(error: TextError, text: string, typed: boolean): InputError {
  const { line, column } = positionOf(text, error.offset);
  const place = typed ? `position ${column}` : `line ${line}, column ${column}`;
  const pointer = typed ? `\n  ${text.replace(/\p{C}/gu, " ")}\n  ${"^".padStart(column)}` : "";
  return new InputError(`${error.problem.replace(/\.$/, "")} (at ${place}).${pointer}`, error.hint);
}

function readText(raw: string, fromFile: boolean, pick: string | undefined): Reading {
  const text = normalize(raw);
  const typed = !fromFile && text.length <= MAX_QUOTED_LENGTH && !text.includes("\n");
  try {
    return choose(textCandidates(text, typed, fromFile), pick);
  } catch (error) {
    throw error instanceof TextError ? located(error, text, typed) : error;
  }
}

function inRange(reading: Reading): Reading {
  checkModulusRange(reading.value);
  return reading;
}

/** The modulus that a text stands for: a preset name, a number, an expression, PEM, JWK or `openssl` output. */
export function parseModulus(text: string): Reading {
  if (text.length > MAX_FILE_BYTES) checkTextLength(text);
  return inRange(readText(text, false, undefined));
}

/** The modulus in a file's bytes: DER, or any text that `parseModulus` reads. `pick` chooses among several numbers. */
export function parseModulusFile(bytes: Uint8Array, pick?: string): Reading {
  // Text such as "0x…" can pass for a sequence by chance, but it has no tag bytes.
  if (isDer(bytes) && bytes.some((byte) => byte >= 1 && byte <= 6)) return inRange(choose(derCandidates(bytes), pick));
  const text = stripVTControlCharacters(decodeText(bytes));
  // Ctrl-Z ends a DOS text file.
  const content = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  if (/[^\P{Cc}\s\u0085]/u.test(content)) {
    throw new InputError(
      "The data is binary, and not a whole DER key, certificate or set of parameters.",
      "Give text, PEM, DER or JWK. Write raw bytes as hex, with 0x in front.",
    );
  }
  return inRange(readText(content, true, pick));
}
