import { ts } from "ts-morph";
import { Violation } from "../../proof/violation.js";
import type { ClaimedLayout } from "../header.js";
import type { ModuleText } from "../module-text.js";
import { lineOf, numberValue } from "../syntax.js";
import type { FigureCheck } from "./memory.js";

const CONTEXT_FACTOR = "barrett ? 1n : (1n << BigInt(2 * WASM_LIMBS * WASM_LIMB_BITS)) % MODULUS";

/** In format 1, checks the two numbers by which the engine multiplies to enter the binary's stored form and to leave it. */
export function checkReleasedFactors(text: ModuleText, { modulus, limbs, limbBits, reductions }: ClaimedLayout): void {
  const square = reductions[0] === "montgomery" ? 1n << BigInt(2 * limbs * limbBits) : 1n;
  const due = new Map<string, bigint | string>([
    ["intoStored", modulus === undefined ? CONTEXT_FACTOR : square % modulus],
    ["outOfStored", 1n],
  ]);
  const bare = (code: string): string => code.replace(/[\s(),]/g, "");
  const holds = ({ initializer: call }: ts.VariableDeclaration, expected: bigint | string): boolean => {
    if (!call || !ts.isCallExpression(call) || call.expression.getText() !== "wasmDigitsOf") return false;
    const [factor] = call.arguments;
    if (typeof expected === "string") return bare(factor?.getText() ?? "") === bare(expected);
    return factor !== undefined && ts.isBigIntLiteral(factor) && BigInt(factor.text.slice(0, -1)) === expected;
  };
  const visit = (node: ts.Node): void => {
    if (ts.isVariableDeclaration(node)) {
      const name = node.name.getText();
      const expected = due.get(name);
      if (expected !== undefined && !holds(node, expected)) {
        throw new Violation("constants", `${name} is not the factor that the binary's layout needs`, lineOf(node));
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(text.file);
}

/** In format 1 each figure is a constant of its own, such as WASM_LIMB_BITS, unless nothing uses it. */
export function releasedFigures(text: ModuleText): FigureCheck {
  return (figure, meaning, holds) => {
    const name = `WASM_${figure.replace(/[A-Z]/, "_$&").toUpperCase()}`;
    const initializer = text.initializerOf(name);
    const value = initializer && numberValue(initializer);
    if (initializer && !(Number.isSafeInteger(value) && holds(value as number))) {
      throw new Violation("constants", `${name} is not ${meaning}`, text.lineOf(name));
    }
  };
}
