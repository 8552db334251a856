import type { Layout } from "../layout/plan.js";
import { Dyadic } from "./dyadic.js";
import { Polynomial } from "./polynomial.js";
import type { Node, Trace } from "./trace.js";
import { Violation } from "./violation.js";

/** ± one vector of digits, or ± the product of two. */
export interface ClaimTerm {
  readonly negative: boolean;
  /** A constant factor, if there is one. */
  readonly coefficient?: bigint;
  readonly factors: readonly [readonly Node[]] | readonly [readonly Node[], readonly Node[]];
}

/** The statement that `result`, times R if `timesR`, is congruent to the sum of `expected`. */
export interface Claim {
  readonly trace: Trace;
  readonly layout: Layout;
  readonly result: readonly Node[];
  readonly timesR: boolean;
  readonly expected: readonly ClaimTerm[];
  /** The statement in words, for messages. */
  readonly text: string;
}

/** Adds scale·term to a polynomial. */
export function addTerm(polynomial: Polynomial, { layout }: Claim, term: ClaimTerm, scale: Dyadic = Dyadic.ONE): void {
  const [x, y] = term.factors;
  const size = term.coefficient === undefined ? scale : scale.times(new Dyadic(term.coefficient, 0));
  const weights = Array.from({ length: x.length + (y?.length ?? 0) }, (_, position) =>
    (term.negative ? size.negated() : size).shifted(position * layout.limbBits),
  );
  x.forEach((xDigit, i) => {
    if (!y) polynomial.add(xDigit, weights[i] as Dyadic);
    for (let j = 0; y && j < y.length; j++) polynomial.addProduct(xDigit, y[j] as Node, weights[i + j] as Dyadic);
  });
}

/** Minus the expected value. */
export function minusExpected(claim: Claim): Polynomial {
  const polynomial = new Polynomial(claim.trace);
  for (const term of claim.expected) addTerm(polynomial, claim, term, Dyadic.MINUS_ONE);
  return polynomial;
}

/** The result minus the expected value. */
export function difference(claim: Claim): Polynomial {
  const { limbs, limbBits } = claim.layout;
  const polynomial = minusExpected(claim);
  addTerm(
    polynomial,
    claim,
    { negative: false, factors: [claim.result] },
    Dyadic.twoTo(claim.timesR ? limbs * limbBits : 0),
  );
  return polynomial;
}

/** Fails unless every term of an expanded polynomial vanishes. */
export function requireVanishing(
  { trace, text }: Claim,
  polynomial: Polynomial,
  vanishes: (coefficient: Dyadic, grain: number) => boolean,
): void {
  const survivor = polynomial.survivor(vanishes);
  if (survivor === undefined) return;
  const line = survivor === "constant" ? undefined : trace.lineOf(survivor);
  const culprit = line === undefined ? "a term" : "the value on this line";
  throw new Violation("congruence", `${text} does not hold: ${culprit} does not cancel`, line);
}
