import { InputError } from "../common/errors.js";
import { bitLength } from "../common/integers.js";
import { quoted } from "../common/suggest.js";
import { presetEqualTo } from "../spec/presets.js";

/** A modulus, and how the input was understood. */
export interface Reading {
  readonly value: bigint;
  /** A phrase that completes "read as …": "hex", "an RSA public key". */
  readonly form: string;
}

/** One number of an input that may be the modulus. */
export interface Candidate {
  readonly name?: string | undefined;
  readonly line?: number | undefined;
  /** Throws an InputError when the number cannot be read. */
  read(): Reading;
}

const MAX_LISTED = 10;
/** A longer number could be part of a private key, so the list gives only its size. */
const MAX_SHOWN_BITS = 64;

/** A candidate whose value is already known. */
export function found(name: string, value: bigint, form: string): Candidate {
  return { name, read: () => ({ value, form }) };
}

function readable(candidate: Candidate): Reading | undefined {
  try {
    return candidate.read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function listItem(candidate: Candidate, index: number): string {
  const reading = readable(candidate);
  const facts = reading
    ? [
        bitLength(reading.value) <= MAX_SHOWN_BITS && `${reading.value} (0x${reading.value.toString(16)})`,
        `${bitLength(reading.value)} bits`,
        presetEqualTo(reading.value)?.name,
      ]
    : ["unreadable"];
  const place = [candidate.name, candidate.line && `line ${candidate.line}`].filter(Boolean).join(", ");
  return `  ${index + 1}. ${place}: ${facts.filter(Boolean).join(", ")}`;
}

function askWhich(problem: string, candidates: readonly Candidate[]): InputError {
  const more = candidates.length > MAX_LISTED ? [`  and ${candidates.length - MAX_LISTED} more`] : [];
  return new InputError(
    [problem, ...candidates.slice(0, MAX_LISTED).map(listItem), ...more].join("\n"),
    "Which is the modulus? Give only that one, or choose it from a file with --pick and its name or place in this list.",
  );
}

function picked(candidates: readonly Candidate[], pick: string): Candidate[] {
  if (/^\d+$/.test(pick)) return candidates.filter((_, index) => index + 1 === Number(pick));
  const exact = candidates.filter(({ name }) => name === pick);
  return exact.length > 0 ? exact : candidates.filter(({ name }) => name?.toLowerCase() === pick.toLowerCase());
}

/** The one number that the candidates agree on, or the one that `pick` names. */
export function choose(candidates: readonly Candidate[], pick: string | undefined): Reading {
  if (candidates.length === 0) {
    throw new InputError(
      "No modulus was found. A number named as a generator, an exponent or a secret is not taken as one.",
      "Give a number, an expression, a preset name, or an RSA, DSA or Diffie-Hellman key, certificate or parameters.",
    );
  }
  const [first, ...others] = pick === undefined ? candidates : picked(candidates, pick);
  if (first === undefined) throw askWhich(`--pick ${quoted(pick ?? "")} matches none of the numbers:`, candidates);
  if (others.length === 0) return first.read();
  const reading = readable(first);
  if (reading && others.every((other) => readable(other)?.value === reading.value)) return reading;
  throw askWhich("There are several numbers:", candidates);
}
