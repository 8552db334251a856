import type { ContextConstant } from "../layout/constants.js";
import { type Claim, difference, requireVanishing } from "./claim.js";
import { Dyadic } from "./dyadic.js";
import type { Polynomial } from "./polynomial.js";
import type { Terms } from "./terms.js";
import type { Node } from "./trace.js";

/** Proves a claim as a polynomial identity modulo m in which every carry is a variable of its own. */
export function proveCongruence(claim: Claim): void {
  const { modulus } = claim.layout;
  if (modulus === undefined) proveForAnyModulus(claim);
  else if (modulus % 2n === 1n) proveForOddModulus(claim, modulus);
  else {
    requireVanishing(claim, difference(claim).expand({ rounding: "variable" }), (coefficient, grain) => {
      const whole = coefficient.shifted(grain);
      return whole.isMultipleOfTwoTo(0) && whole.floor() % modulus === 0n;
    });
  }
}

/** Two is a unit, so only the mantissas matter, and they can be kept below m. */
function proveForOddModulus(claim: Claim, m: bigint): void {
  const minusM = -m;
  const rewrite = (_: Node, coefficient: Dyadic): Dyadic => {
    const { mantissa, exponent } = coefficient;
    return mantissa < m && mantissa > minusM ? coefficient : new Dyadic(mantissa % m, exponent);
  };
  const polynomial = difference(claim).expand({ rounding: "variable", rewrite });
  requireVanishing(claim, polynomial, ({ mantissa }) => mantissa % m === 0n);
}

/** Each product with a whole constant of the context is replaced by its assumed residue. The rest must cancel exactly. */
function proveForAnyModulus(claim: Claim): void {
  const polynomial = difference(claim);
  const rewrite = (node: Node, coefficient: Dyadic): Dyadic =>
    polynomial.products.has(node) ? coefficient.plus(takeResidues(claim, polynomial, node)) : coefficient;
  requireVanishing(claim, polynomial.expand({ rounding: "variable", rewrite }), () => false);
}

/** Removes each k·node·C from the polynomial, where C ≡ r (mod m), and returns the sum of the k·r. */
function takeResidues({ trace, layout }: Claim, polynomial: Polynomial, node: Node): Dyadic {
  const row = polynomial.products.get(node) as Terms;
  const groups = new Map<ContextConstant, { digit: Node; multiple: Dyadic }[]>();
  row.forEach((digit, coefficient) => {
    const { constant, index } = trace.contextDigits.get(digit) ?? {};
    if (!constant || index === undefined) return;
    if (!groups.has(constant)) groups.set(constant, []);
    groups.get(constant)?.push({ digit, multiple: coefficient.shifted(-index * layout.limbBits) });
  });
  let sum = Dyadic.ZERO;
  for (const [{ residue, length }, group] of groups) {
    const multiple = group[0]?.multiple ?? Dyadic.ZERO;
    const opposite = multiple.negated();
    if (residue === undefined || group.length !== length) continue;
    if (!group.every((entry) => entry.multiple.plus(opposite).isZero)) continue;
    // A modulus that may be even allows no fractions.
    const integral = multiple.isMultipleOfTwoTo(-trace.grain(node)) && (residue === "zero" || residue >= 0);
    if (!integral && trace.oddContext === undefined) continue;
    for (const { digit } of group) row.remove(digit);
    if (residue !== "zero") sum = sum.plus(multiple.shifted(residue));
  }
  return sum;
}
