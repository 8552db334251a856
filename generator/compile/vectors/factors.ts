import type { Operand, Register, Step } from "../../formula/steps.js";
import { bindOperands, type Factor, type Sum } from "../../formula/sum.js";
import { isPlainFactor } from "../../layout/vectors/formulas.js";

/** How many factors are kept for later steps: enough for a row of a 32 × 32 matrix. */
const KEPT_FACTORS = 32;

export function sumOfFactor(factor: Factor): Sum {
  return factor.map((coefficient) => ({ coefficient, left: [1n] }));
}

export function withPlainFactors(sum: Sum): Sum {
  return sum.map(({ coefficient, right }) => ({
    coefficient,
    left: [1n],
    right: typeof right === "object" ? [1n] : right,
  }));
}

/** The registers and constants that an operand may stand for. */
function placesOf(operand: Operand): string[] {
  if (operand.op === "pick") return [`pick ${operand.index}`, ...operand.entries.flatMap(placesOf)];
  return [
    `${operand.op} ${operand.op === "slot" ? operand.slot : operand.op === "constant" ? operand.value : operand.temporary}`,
  ];
}

interface KeptFactor {
  readonly key: string;
  readonly reads: ReadonlySet<string>;
  readonly out: Extract<Register, { op: "temporary" }>;
}

/**
 * A lane kernel multiplies settled values only, so each compound factor of a block becomes a step of its own. Its
 * result serves later steps too, until one of its operands is overwritten.
 * @param spare the first temporary that the steps do not use
 */
export function withFactorsFirst(steps: readonly Step[], spare: number): Step[] {
  const lowered: Step[] = [];
  let kept: KeptFactor[] = [];
  const computed = (step: Step, factor: Factor, operands: readonly Operand[]): Operand => {
    const key = [factor, ...operands.map(placesOf)].join(";");
    const known = kept.find((entry) => entry.key === key);
    if (known) return known.out;
    let temporary = spare;
    while (kept.some(({ out }) => out.temporary === temporary)) temporary++;
    const out = { op: "temporary", temporary } as const;
    kept.push({ key, reads: new Set(operands.flatMap(placesOf)), out });
    lowered.push({ op: "sum", sum: sumOfFactor(factor), out, operands, times: 1, origin: step.origin });
    return out;
  };
  for (const step of steps) {
    if (step.op === "sum") {
      const operands: Operand[] = [];
      bindOperands(step.sum, step.operands, (factor, own) =>
        operands.push(...(isPlainFactor(factor) ? own : [computed(step, factor, own)])),
      );
      lowered.push({ ...step, sum: withPlainFactors(step.sum), operands });
    } else lowered.push(step);
    const [written = ""] = "out" in step ? placesOf(step.out) : [];
    kept = kept.filter(({ reads }) => !reads.has(written)).slice(-KEPT_FACTORS);
  }
  return lowered;
}
