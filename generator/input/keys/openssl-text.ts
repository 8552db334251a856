import { InputError } from "../../common/errors.js";
import { bitLength } from "../../common/integers.js";
import { type Candidate, found } from "../candidates.js";
import { findPreset } from "../preset-names.js";
import { curveKey, explicitCurve } from "./curves.js";

const HEADING = /\b(?:Public|Private)-Key:|Parameters: \(\d+ bit|\bASN1 OID:/;

/** The values of a field, which are bytes between colons or, up to 64 bits, decimal with hex in brackets. */
function fieldValues(text: string, names: string): bigint[] {
  const field = new RegExp(
    `^[ \\t]*(?:${names})(?: \\(\\d+ bit\\))?:\\s*(?:\\d+ \\(0x([\\da-f]+)\\)|((?:[\\da-f]{2}:\\s*)+[\\da-f]{2})(?![:\\w]))`,
    "gim",
  );
  return [...text.matchAll(field)].map(([, short, bytes = ""]) => BigInt(`0x${short ?? bytes.replace(/[:\s]/g, "")}`));
}

/** The heading states the size, which catches a line that was lost in copying. */
function checkSize(text: string, value: bigint): bigint {
  const sizes = [...text.matchAll(/(?:-Key|Parameters): \((\d{1,9}) bit/g)].map(([, bits]) => Number(bits));
  if (sizes.length === 0 || sizes.includes(bitLength(value))) return value;
  throw new InputError(
    `The openssl output announces ${sizes[0]} bits, but its modulus has ${bitLength(value)}.`,
    "Copy the whole output.",
  );
}

/** The moduli in what `openssl … -text` prints; undefined for any other text. No private field is ever read. */
export function opensslCandidates(text: string): Candidate[] | undefined {
  if (!HEADING.test(text)) return undefined;
  const moduli = fieldValues(text, "modulus|prime|p");
  const [order] = fieldValues(text, "order");
  if (moduli[0] !== undefined && order !== undefined) return explicitCurve(moduli[0], order);

  const group = findPreset(/\bGROUP: (\w+)/.exec(text)?.[1] ?? "");
  const curves = [...text.matchAll(/\bASN1 OID: (\S+)|\b((?:ED|X)(?:25519|448)) P\w+-Key:/g)];
  const candidates = [
    ...moduli.map((value) => found("modulus", checkSize(text, value), "the modulus in openssl output")),
    ...(group ? [found("group", group.value, "a named group in openssl output")] : []),
    ...curves.map(([, name, edwards = ""]) => curveKey(name ?? edwards)),
  ];
  if (candidates.length > 0) return candidates;
  throw new InputError(
    "The openssl output has no complete modulus or prime.",
    "Copy the whole output, or give the PEM file itself.",
  );
}
