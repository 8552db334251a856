import { ts } from "ts-morph";
import { MAX_SMALL } from "../plan/plan.js";
import { Violation } from "../proof/violation.js";
import type { ClaimedLayout } from "./header.js";
import type { ModuleText } from "./module-text.js";
import { lineOf, numberValue } from "./syntax.js";

type Literal = bigint | number | string | undefined;

/** Each constant's definition, as a test. It is written out here, and not taken from the code that computes them. */
function definitions({
  modulus: m,
  bits,
  limbs,
  limbBits,
  reductions,
}: ClaimedLayout): Record<string, [string, (value: Literal) => boolean]> {
  const is = (expected: Literal, text = String(expected)): [string, (value: Literal) => boolean] => [
    text,
    (value) => value === expected,
  ];
  const common = { LIMBS: is(limbs), LIMB_BITS: is(limbBits), MAX_SMALL: is(MAX_SMALL) };
  if (m === undefined) return { ...common, MAX_BITS: is(bits) };
  const radix = 1n << BigInt(limbBits);
  const R = 1n << BigInt(limbs * limbBits);
  return {
    ...common,
    MODULUS: is(m, "the modulus in the header"),
    BITS: is(bits),
    BYTES: is(Math.ceil(bits / 8)),
    REDUCTION: is(reductions[0]),
    MU: is((R * R) / m, "⌊b^(2n) / m⌋"),
    M_PRIME: [
      "the m′ in [0, b) with m·m′ ≡ −1 (mod b)",
      (x) => typeof x === "bigint" && x < radix && (m * x + 1n) % radix === 0n,
    ],
    R_MOD_M: is(R % m, "R mod m"),
    R2_MOD_M: is((R * R) % m, "R² mod m"),
  };
}

function literalValue(expression: ts.Expression): Literal {
  if (ts.isBigIntLiteral(expression)) return BigInt(expression.text.slice(0, -1));
  return ts.isStringLiteral(expression) ? expression.text : numberValue(expression);
}

/** The names of the constants that have a definition. */
export function constantNames(layout: ClaimedLayout): string[] {
  return Object.keys(definitions(layout));
}

/** The named constants that a module has. */
export function constantsIn(text: ModuleText, layout: ClaimedLayout): string[] {
  return constantNames(layout).filter((name) => text.declarationOf(name));
}

export function checkConstant(text: ModuleText, layout: ClaimedLayout, name: string): void {
  const [meaning, holds] = definitions(layout)[name] ?? [];
  const initializer = text.initializerOf(name);
  if (!initializer || !holds?.(literalValue(initializer))) {
    throw new Violation("constants", `${name} is not ${meaning}`, initializer && lineOf(initializer));
  }
}
