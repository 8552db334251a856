import { planSquareRoot } from "../plan/square-root.js";
import type { TemplateData } from "../text/templates.js";

/** What templates may read about square roots, if the modulus has them. */
export function squareRootData(modulus: bigint | undefined): TemplateData | undefined {
  const plan = modulus === undefined ? undefined : planSquareRoot(modulus);
  if (!plan) return undefined;
  const { chain, exponent } = plan;
  const steps = chain?.steps.map(
    ({ out, left, squarings, right }) => `[${out}, ${left}, ${squarings}, ${right ?? -1}]`,
  );
  return { ...plan, exponentHex: exponent.toString(16), chain: chain && { ...chain, steps } };
}
