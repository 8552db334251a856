import { at, range } from "../../ir/at.js";
import { INT64, powerOfTwo } from "../../ir/target.js";
import { spreadBounds } from "../../layout/plan.js";
import { LANES, type LaneLayout, WORD_BITS } from "../../layout/vectors/layout.js";
import { type LaneOperation, type LaneTerm, spellTerms } from "../../layout/vectors/operations.js";
import { Dyadic } from "../dyadic.js";
import { Polynomial } from "../polynomial.js";
import { type Node, Trace } from "../trace.js";
import { Violation } from "../violation.js";
import { LaneValues } from "./lane-values.js";
import { type LaneCells, type LaneInstruction, LaneMachine } from "./machine.js";

/** Lanes may wrap, so nothing limits a node until an instruction needs it in full. */
const INTEGERS = { ...INT64, exactBits: 200 };

/** Whether result·R ≡ Σ products + R·Σ multiples (mod m), as a polynomial in the limbs and the carries. */
function isCongruent(
  trace: Trace,
  { modulus, limbs, limbBits }: LaneLayout,
  result: readonly Node[],
  terms: readonly LaneTerm[],
  limbsOf: (operand: string) => readonly Node[],
): boolean {
  const difference = new Polynomial(trace);
  const weight = (coefficient: number, position: number): Dyadic => Dyadic.of(coefficient).shifted(position * limbBits);
  for (const [i, limb] of result.entries()) difference.add(limb, weight(-1, limbs + i));
  for (const { coefficient, factors } of terms) {
    const [left, right] = factors;
    for (const [i, x] of limbsOf(left).entries()) {
      if (right === undefined) difference.add(x, weight(coefficient, limbs + i));
      else for (const [j, y] of limbsOf(right).entries()) difference.addProduct(x, y, weight(coefficient, i + j));
    }
  }
  // Two is a unit, so only the mantissas matter.
  const survivor = difference.expand({ rounding: "variable" }).survivor(({ mantissa }) => mantissa % modulus === 0n);
  return survivor === undefined;
}

/**
 * Proves that on every lane a kernel's results are within their bounds and congruent to what its operation says, for
 * all inputs within theirs. Returns the largest value that a lane has to hold in full.
 * @throws Violation
 */
export function proveLaneKernel(
  layout: LaneLayout,
  { parameters }: LaneOperation,
  code: readonly LaneInstruction[],
  constants: Buffer,
): number {
  const trace = new Trace(INTEGERS, undefined);
  const values = new LaneValues(trace);
  const bounds = parameters.map(({ type }) => spreadBounds(layout.bounds[type], layout.limbs));
  const inputs = parameters.map(({ isRead }, index) =>
    at(bounds, index).map((bound) => (isRead ? range(LANES).map(() => trace.input(bound)) : undefined)),
  );
  const cells = parameters.map(
    ({ name, result }, index): LaneCells => ({ name, isWritable: result !== undefined, limbs: [...at(inputs, index)] }),
  );
  new LaneMachine(values, cells, constants).run(code);

  const onLane = (name: string, limbs: LaneCells["limbs"], lane: number): Node[] =>
    limbs.map((limb, i) => {
      if (!limb) throw new Violation("shape", `${name}[${i}] is never written`);
      return at(limb, lane);
    });
  for (const [index, { name, result: terms }] of parameters.entries()) {
    for (let lane = 0; terms && lane < LANES; lane++) {
      const result = onLane(name, at(cells, index).limbs, lane);
      for (const [i, bound] of at(bounds, index).entries()) {
        const reach = trace.magnitude(at(result, i));
        if (reach > bound) throw new Violation("closure", `${name}[${i}] may reach ${reach}, above its bound ${bound}`);
      }
      const limbsOf = (operand: string): Node[] =>
        onLane(
          operand,
          at(
            inputs,
            parameters.findIndex((parameter) => parameter.name === operand),
          ),
          lane,
        );
      if (!isCongruent(trace, layout, result, terms, limbsOf)) {
        throw new Violation("congruence", `${name} ≡ ${spellTerms(terms)} (mod m) does not hold on lane ${lane}`);
      }
    }
  }
  trace.release();
  return values.peak;
}

/** Proves that the bounds admit what the conversions make, and that what they admit fits in a lane. */
export function proveLaneBounds({ modulus, limbs, limbBits, bounds }: LaneLayout): void {
  if (modulus % 2n === 0n) throw new Violation("congruence", "R has no inverse modulo an even number");
  const { Element, Loose } = bounds;
  const digit = limbs > 1 ? powerOfTwo(limbBits - 1) : 0;
  const top = Number(modulus >> BigInt((limbs - 1) * limbBits)) + Number(limbs > 1);
  if (Element.limb < digit || Element.top < top || Loose.limb < Element.limb || Loose.top < Element.top) {
    throw new Violation("closure", "the bounds of the lanes are too small for a converted residue");
  }
  if (Math.max(Loose.limb, Loose.top) >= powerOfTwo(WORD_BITS - 1)) {
    throw new Violation("closure", "the bounds of the lanes do not fit in 32 bits");
  }
}
