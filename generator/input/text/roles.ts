import type { Candidate, Role } from "../candidates.js";
import { findPreset, presetsOfCurve } from "../preset-names.js";

/** Names of the parts of a private key. */
const SECRET = /priv|secret|passw|seed|^(?:d|d[pq]|dm[pq]1|qi|qinv|iqmp|phi|sk|key|prime\d|exponent\d|coefficient)$/i;
/** Names of numbers that often stand beside a modulus. They come last, so that they take no place from another. */
const BYSTANDER = /^(?:g|e|generator|(?:public_?)?exponent|cofactor|pub|bits|size|length|version|date|year)$/i;

const MODULUS = /^(?:[pqnmlrℓ]|f[pqrn]|mod|modul(?:us|i|o|e)?|primes?|order|field|group|char|characteristic)$/;
/** Words that say how a number is written, and not what it is. */
const FILLER =
  /^(?:\d+|the|its?|this|here|our|my|is|as|follows|following|value|val|number|representation|hex|hexadecimal|dec|decimal|str|string|big|bigint|int|u|uint|const|limbs|words|le|be)$/;
/** Words that make something else of a modulus, wherever they stand. */
const OTHER =
  /^(?:inv|inverse|neg|negative|minus|plus|div|times|half|twice|double|two|sqrt|root|log|timeout|port|index|degree|width|max|min|adic|adicity|gen|generator|exponent|cofactor|bits|bytes|size|length|len|count|rounds?|mask|version)$/;
/** The constants that code derives from a modulus: R2, N0, M_PRIME, MONT_R. */
const MONTGOMERY = /^(?:r_?\d|[pqnm]_?0|[pqnmr]_?prime)$|mont(?:gomery|y)?_?r$/i;
/** A modulus in a note, but in code one of its limbs or Montgomery's R. */
const DOUBTFUL = /^(?:R|[pqnmPQNM]_?\d|num)$/;
/** What follows these only says whose the number is: "the order of the curve". */
const PREPOSITION = /^(?:of|for|used|in|from|with)$/;

/** The words of a phrase or an identifier, in lower case: `fieldModulus256` has three. */
function wordsOf(label: string): string[] {
  return (label.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ").match(/\p{L}+|\d+/gu) ?? []).map((word) => word.toLowerCase());
}

function namesPreset(text: string): boolean {
  return findPreset(text) !== undefined || presetsOfCurve(text).length > 0;
}

/** What a label, without its type and its `=` or `:`, says that its number is. Undefined if it says nothing. */
export function roleOf(label: string): Role | undefined {
  const name = label.trim().split(/\s+/).at(-1) ?? "";
  const all = wordsOf(label);
  // p − 1, p′, R² and x mod p are values that go with a modulus. So is p[0], but `int p[4]` declares one.
  const derived = /[\^+′²³]|\/\s*\w\b|(?:[-−]\s*\d|\s[-−]\s*\d+|\*\s*\d+)\s*$|^\s*\w+\s*(?:\[\d+\]|')\s*$/.test(label);
  const residue = all.slice(1, -1).includes("mod") && /^(?:[pqnmr]|modulus|order)$/.test(all.at(-1) ?? "");
  if (derived || residue || MONTGOMERY.test(name) || (BYSTANDER.test(name) && !/\d[ -]bits$/.test(label.trim())))
    return "other";
  if (DOUBTFUL.test(name)) return "unknown";
  const words = all.filter((word) => !FILLER.test(word));
  const start = words.findIndex((word) => !PREPOSITION.test(word));
  if (start < 0) return /limbs|words/i.test(label) ? "unknown" : undefined;
  const end = words.findIndex((word, i) => i > start && PREPOSITION.test(word));
  const subject = words.slice(start, end < 0 ? undefined : end);
  if (subject.some((word) => OTHER.test(word)) || (/limbs|words/i.test(name) && /^n(?:um)?$/.test(subject.join())))
    return "other";
  if (MODULUS.test(subject.at(-1) ?? "") || namesPreset(name)) return "modulus";
  // MODULUS_BN254.
  const [, head = "", tail = ""] = /^([a-z]+)_(\w+)$/i.exec(name) ?? [];
  return MODULUS.test(head.toLowerCase()) && namesPreset(tail) ? "modulus" : "unknown";
}

type Named = Pick<Candidate, "name">;

const isSecret = ({ name = "" }: Named): boolean => SECRET.test(name);
const isPublic = ({ name = "" }: Named): boolean => /^(?:n|modulus)$/i.test(name);

/** The numbers that take the first places. Config files store places, so this may never change. */
export function counted<T extends Named>(numbers: readonly T[]): T[] {
  return numbers.filter(numbers.some(isSecret) ? isPublic : ({ name = "" }): boolean => !BYSTANDER.test(name));
}

/** The numbers with their places: `first` is what `counted` has kept. No private part is offered, nor what may be one. */
export function offered(first: readonly Candidate[], rest: readonly Candidate[]): Candidate[] {
  const others = [...first, ...rest].some(isSecret) ? rest.filter(isPublic) : rest;
  return [...first, ...others]
    .map((candidate, index) => ({ ...candidate, place: index + 1 }))
    .filter((candidate) => !isSecret(candidate));
}
