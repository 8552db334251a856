import { ts } from "ts-morph";
import { modPow, splitTwos } from "../common/integers.js";
import { roundingConstant } from "../ir/target.js";
import { sumTerms } from "../layout/dot-bounds.js";
import { MAX_SMALL } from "../layout/plan.js";
import { Violation } from "../proof/violation.js";
import type { ClaimedLayout } from "./header.js";
import type { ModuleText } from "./module-text.js";
import { isPlainCall, lineOf, numberValue, spell } from "./syntax.js";

type Literal = bigint | number | string | undefined;

const INTERNAL: readonly string[] = ["PACKED_LENGTH", "PACKING_UNIT", "PACKING_ROUND", "SUM_TERMS", "ROOT_OF_UNITY"];

/** Each constant's definition, as a test. It is written out here, and not taken from the code that computes them. */
function definitions(layout: ClaimedLayout): Record<string, [string, (value: Literal) => boolean]> {
  const { modulus: m, bits, limbs, limbBits, reductions } = layout;
  const is = (expected: Literal, text = String(expected)): [string, (value: Literal) => boolean] => [
    text,
    (value) => value === expected,
  ];
  const common = {
    LIMBS: is(limbs),
    LIMB_BITS: is(limbBits),
    MAX_SMALL: is(MAX_SMALL),
    PACKED_LENGTH: is(Math.ceil(limbs / 2)),
    PACKING_UNIT: is(2 ** (limbBits + 1)),
    PACKING_ROUND: is(roundingConstant(limbBits + 1)),
    SUM_TERMS: is(sumTerms(layout)),
  };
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
    ROOT_OF_UNITY: [
      "an element whose order is the largest power of two that divides m − 1",
      (z) =>
        typeof z === "bigint" && m % 2n === 1n && modPow(z, 1n << BigInt(splitTwos(m - 1n).twos - 1), m) === m - 1n,
    ],
  };
}

function literalValue(expression: ts.Expression): Literal {
  if (ts.isBigIntLiteral(expression)) return BigInt(expression.text.slice(0, -1));
  if (isPlainCall(expression) && spell(expression.expression) === "Math.fround" && expression.arguments.length === 1) {
    return Math.fround(numberValue(expression.arguments[0] as ts.Expression) ?? Number.NaN);
  }
  return ts.isStringLiteral(expression) ? expression.text : numberValue(expression);
}

/** The names of the constants that have a definition. */
export function constantNames(layout: ClaimedLayout): string[] {
  return Object.keys(definitions(layout));
}

/** Those of them that a whole module exports. */
export function publicConstants(layout: ClaimedLayout): string[] {
  const even = layout.modulus !== undefined && layout.modulus % 2n === 0n;
  const absent = [...INTERNAL, ...(even ? ["M_PRIME", "R_MOD_M", "R2_MOD_M"] : [])];
  return constantNames(layout).filter((name) => !absent.includes(name));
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
