import { magnitude, mod } from "../../common/integers.js";
import type { Origin } from "../program.js";
import { isSmall, type Sum, spellSum } from "../sum.js";
import {
  alone,
  arrange,
  constantValue,
  type Expression,
  type Linear,
  loneValue,
  type Part,
  plain,
  plainValue,
  type Value,
  type ValueStep,
} from "./expression.js";

/** Turns expressions into steps, each as large as the bounds of the limbs allow. */
export class Reductions {
  readonly steps: ValueStep[] = [];

  /**
   * @param fits whether a sum can be one kernel
   * @param prepares whether a large constant may go into a kernel, and not be an operand of a product
   */
  constructor(
    private readonly modulus: bigint,
    private readonly fits: (sum: Sum) => boolean,
    readonly prepares: boolean,
  ) {}

  reduce(expression: Expression, origin: Origin): Value {
    const [first] = expression;
    const ready = first && expression.length === 1 && first.coefficient === 1n ? plainValue(first) : undefined;
    if (ready) return ready;
    const multiplied = expression.map((part) => (isSmall(part.coefficient) ? part : this.byOperand(part, origin)));
    // Beside a product, which needs a whole reduction anyway, preparing a constant would save nothing.
    const prepared = this.prepares && expression.every(({ right }) => right === undefined);
    for (const candidate of prepared ? [expression, multiplied] : [multiplied]) {
      const { sum, operands } = arrange(candidate);
      if (!this.fits(sum)) continue;
      const out = {};
      this.steps.push({ op: "sum", sum, out, operands, times: 1, origin });
      return out;
    }
    return this.reduce(this.simpler(multiplied, origin), origin);
  }

  /** The part with its coefficient as an operand. */
  private byOperand(part: Part, origin: Origin): Part {
    const left = part.right === undefined ? part.left : alone(this.reduce([{ ...part, coefficient: 1n }], origin));
    return { coefficient: 1n, left, right: alone(constantValue(mod(part.coefficient, this.modulus))) };
  }

  /** The same sum after reducing some of it. This ends at a·b, a², a ± b and −a, which every layout can do. */
  private simpler(expression: Expression, origin: Origin): Expression {
    const [first, second] = expression;
    if (expression.length > 2) {
      const half = Math.ceil(expression.length / 2);
      return [...expression.slice(half), plain(this.reduce(expression.slice(0, half), origin))];
    }
    if (first && second) {
      const hardest = expression.find((part) => !plainValue(part) || magnitude(part.coefficient) !== 1n);
      const reduced = hardest ?? expression.find(({ coefficient }) => coefficient !== 1n);
      if (reduced) return expression.map((part) => (part === reduced ? plain(this.reduce([part], origin)) : part));
    } else if (first) {
      const { coefficient, left, right } = first;
      const settle = (factor: Linear): Linear =>
        alone(
          this.reduce(
            factor.map(([weight, value]) => plain(value, weight)),
            origin,
          ),
        );
      if (!loneValue(left)) return [{ ...first, left: settle(left) }];
      if (typeof right === "object" && !loneValue(right)) return [{ ...first, right: settle(right) }];
      if (right && coefficient !== 1n)
        return [plain(this.reduce([{ ...first, coefficient: 1n }], origin), coefficient)];
      if (magnitude(coefficient) !== 1n) return [this.byOperand(first, origin)];
    }
    throw new Error(`internal error: no kernel for ${spellSum(arrange(expression).sum)}`);
  }
}
