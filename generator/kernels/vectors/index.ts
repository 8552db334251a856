import type { Routine } from "../../ir/program.js";
import { type LaneLayout, laneLayouts } from "../../layout/vectors/layout.js";
import { ENTRY_OPERATIONS, type LaneOperation, TRANSFORM_OPERATIONS } from "../../layout/vectors/operations.js";
import { LaneKernel, type LaneLimbs } from "./lane-kernel.js";
import { looseSum, settle } from "./loose-sum.js";
import { reduceProducts } from "./products.js";

/** Harvey's lazy butterfly: x is settled on the way in, the product is an `Element` anyway, and the results stay loose. */
function butterfly(kernel: LaneKernel, product: LaneLimbs): Record<string, LaneLimbs> {
  const x = settle(kernel, kernel.operand("x"));
  const combined = (sign: number): LaneLimbs =>
    looseSum(
      kernel,
      [],
      [
        [1, x],
        [sign, product],
      ],
    );
  return { x: combined(1), y: combined(-1) };
}

function resultsOf(kernel: LaneKernel, { name, parameters }: LaneOperation): Record<string, LaneLimbs> {
  const operand = (letter: string): LaneLimbs => kernel.operand(letter);
  if (name === "plainButterfly") return butterfly(kernel, settle(kernel, operand("y")));
  if (name === "butterfly") {
    return butterfly(kernel, reduceProducts(kernel, [{ negative: false, left: operand("y"), right: operand("w") }]));
  }
  const terms = parameters[0]?.result ?? [];
  const products = terms.flatMap(({ coefficient, factors: [left, right] }) =>
    right === undefined ? [] : { negative: coefficient < 0, left: operand(left), right: operand(right) },
  );
  const multiples = terms.flatMap(({ coefficient, factors: [left, right] }) =>
    right === undefined ? [[coefficient, operand(left)] as const] : [],
  );
  return { out: settle(kernel, looseSum(kernel, products, multiples)) };
}

/** The kernel of an operation, or undefined if its values would not fit in the lanes of this layout. */
export function buildLaneKernel(layout: LaneLayout, operation: LaneOperation): Routine | undefined {
  const kernel = new LaneKernel(layout, operation);
  return kernel.finish(resultsOf(kernel, operation));
}

/** The layout with the fewest limbs in which every operation on vectors fits, if the modulus has one. */
export function chooseLaneLayout(modulus: bigint): LaneLayout | undefined {
  const operations = [...ENTRY_OPERATIONS, ...TRANSFORM_OPERATIONS];
  return laneLayouts(modulus).find((layout) => operations.every((operation) => buildLaneKernel(layout, operation)));
}
