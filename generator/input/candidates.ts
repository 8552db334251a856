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

/** What a number's name says that it is: the modulus, something else, or something that is not known here. */
export type Role = "modulus" | "other" | "unknown";

/** One number of an input that may be the modulus. */
export interface Candidate {
  readonly name?: string | undefined;
  readonly line?: number | undefined;
  /** The number by which `--pick` knows it, if that is not its place in the array. */
  readonly place?: number | undefined;
  /** The name that its line alone gives it, which `--pick` looks at first. */
  readonly placeName?: string | undefined;
  /** It only holds a place: it is a further line of another candidate, or no number at all. */
  readonly unlisted?: boolean | undefined;
  /** Undefined when nothing names the number. */
  readonly role?: Role | undefined;
  /** What to call it in a list, if it cannot be read. */
  readonly fault?: string | undefined;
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

/** What a candidate reads as, or undefined if it cannot be read. */
export function readable(candidate: Candidate): Reading | undefined {
  try {
    return candidate.read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function listItem(candidate: Candidate): string {
  const reading = readable(candidate);
  const facts = reading
    ? [
        bitLength(reading.value) <= MAX_SHOWN_BITS && `${reading.value} (0x${reading.value.toString(16)})`,
        `${bitLength(reading.value)} bits`,
        presetEqualTo(reading.value)?.name,
      ]
    : [candidate.fault ?? "unreadable"];
  const place = [candidate.name, candidate.line && `line ${candidate.line}`].filter(Boolean).join(", ");
  return `  ${candidate.place}. ${place}: ${facts.filter(Boolean).join(", ")}`;
}

function askWhich(problem: string, candidates: readonly Candidate[]): InputError {
  const listed = candidates.filter(({ unlisted }) => !unlisted);
  const items = listed.slice(0, MAX_LISTED).map(listItem);
  const more = listed.length > MAX_LISTED ? [`  and ${listed.length - MAX_LISTED} more`] : [];
  const isLimb = (candidate: Candidate): boolean =>
    candidate.name === undefined && bitLength(readable(candidate)?.value ?? 1n << 64n) <= 64;
  const limbs = listed.length > 1 && listed.every(isLimb);
  return new InputError(
    [problem, ...items, ...more].join("\n"),
    "Which is the modulus? Give only that one, or choose it from a file with --pick and its name or place in this list." +
      (limbs ? "\nIf they are the limbs of one number, their order is unknown: write that number in one piece." : ""),
  );
}

function noModulus(candidates: readonly Candidate[]): InputError {
  const numbers = candidates.filter((candidate) => candidate.fault ?? readable(candidate));
  if (numbers.length > 0)
    return askWhich("No modulus was found, only numbers that are named as something else:", numbers);
  return new InputError(
    "No modulus was found. A number named as a generator, an exponent or a secret is not taken as one.",
    "Give a number, an expression, a preset name, or an RSA, DSA or Diffie-Hellman key, certificate or parameters.",
  );
}

/** The reading that all of some candidates have, if there is one. */
function agreed([first, ...others]: readonly Candidate[]): Reading | undefined {
  const reading = first && readable(first);
  return reading && others.every((other) => readable(other)?.value === reading.value) ? reading : undefined;
}

function picked(candidates: readonly Candidate[], pick: string): Candidate[] {
  if (/^\d+$/.test(pick)) return candidates.filter(({ place }) => place === Number(pick));
  const named = (key: "name" | "placeName"): Candidate[] => {
    const exact = candidates.filter((candidate) => candidate[key] === pick);
    return exact.length > 0 ? exact : candidates.filter((other) => other[key]?.toLowerCase() === pick.toLowerCase());
  };
  const byLine = named("placeName");
  return agreed(byLine) ? byLine : named("name").filter(({ unlisted }) => !unlisted);
}

/** Those that are named as a modulus or not at all; failing that, those whose name says nothing against them. */
function unpicked(candidates: readonly Candidate[]): Candidate[] {
  const listed = candidates.filter(({ unlisted }) => !unlisted);
  const moduli = listed.filter(({ role = "modulus" }) => role === "modulus");
  return moduli.length > 0 ? moduli : listed.filter(({ role }) => role === "unknown");
}

/** The number that `pick` names, or else the one that all agree on that are not named as something else. */
export function choose(numbers: readonly Candidate[], pick: string | undefined): Reading {
  const candidates = numbers.map((candidate, index) => ({ place: index + 1, ...candidate }));
  const chosen = pick === undefined ? unpicked(candidates) : picked(candidates, pick);
  const [first, second] = chosen;
  if (first === undefined) {
    if (pick === undefined || candidates.length === 0) throw noModulus(candidates);
    throw askWhich(`--pick ${quoted(pick)} matches none of the numbers:`, candidates);
  }
  const reading = second === undefined ? first.read() : agreed(chosen);
  if (reading) return reading;
  throw askWhich("There are several numbers:", chosen);
}
