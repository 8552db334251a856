import type { Candidate } from "../candidates.js";

/** Names of the parts of a private key. */
const SECRET = /priv|secret|passw|seed|^(?:d|d[pq]|dm[pq]1|qi|qinv|iqmp|phi|sk|key|prime\d|exponent\d|coefficient)$/i;
/** Names of numbers that stand beside a modulus and are not one. */
const BYSTANDER = /^(?:g|e|generator|(?:public_?)?exponent|cofactor|pub|bits|size|length|version|date|year)$/i;

/** Keeps the named numbers that can be the modulus. Beside a private part, only `n` or `modulus` can. */
export function plausibleModuli(candidates: readonly Candidate[]): Candidate[] {
  const named = (pattern: RegExp): Candidate[] => candidates.filter(({ name }) => pattern.test(name ?? ""));
  if (named(SECRET).length > 0) return named(/^(?:n|modulus)$/i);
  return candidates.filter(({ name }) => !BYSTANDER.test(name ?? ""));
}
