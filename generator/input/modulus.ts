import { checkModulusRange } from "./limits.js";
import { presetNamed } from "./presets.js";
import { evaluate } from "./text/expression.js";

/** The modulus that a preset name or an expression stands for. */
export function parseModulus(text: string): { value: bigint } {
  return { value: checkModulusRange(presetNamed(text.trim().toLowerCase())?.value ?? evaluate(text)) };
}
