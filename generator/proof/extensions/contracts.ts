import { twoTo } from "../../common/integers.js";
import { type Crossing, wordCrossings } from "../../layout/extensions/crossings.js";
import { elementType, gcdLayout, gcdType, type WordLayout } from "../../layout/extensions/layout.js";
import { digitIntervals, type Host, isWithin, type NumberType } from "../../layout/extensions/numbers.js";
import { boundsOf, type Layout } from "../../layout/plan.js";
import { Violation } from "../violation.js";
import { crossingContract, type WordContract, type WordParameter, whole } from "./contract-types.js";

function productContract(layout: WordLayout, name: "mul" | "sqr"): WordContract {
  const type = elementType(layout);
  const operands = name === "mul" ? ["a", "b"] : ["a"];
  const terms = [{ coefficient: 1n, left: whole("a"), right: whole(operands.at(-1) as string) }];
  return {
    name,
    modulus: layout,
    parameters: [
      { name: "out", role: "output", type },
      ...operands.map((operand): WordParameter => ({ name: operand, role: "input", type })),
    ],
    results: [{ output: "out", shift: layout.limbs * layout.limbBits, relation: "congruent", terms }],
  };
}

/** Each entry of the matrix is taken on its own, so the results may seem to grow more than they do. */
export function divstepContract(
  name: "applyToGcd" | "applyToInverse",
  type: NumberType,
  modulus: bigint | WordLayout,
): WordContract {
  const resultType = { ...type, low: 3n * type.low, high: 3n * type.high };
  const matrix = { ...type, count: 4, low: -twoTo(type.bits), high: twoTo(type.bits) };
  return {
    name,
    modulus,
    parameters: [
      { name: "x", role: "both", type, resultType },
      { name: "y", role: "both", type, resultType },
      { name: "matrix", role: "input", type: matrix, scalars: true },
    ],
    results: ["x", "y"].map((output, row) => ({
      output,
      shift: type.bits,
      relation: name === "applyToGcd" ? "floor" : "congruent",
      terms: ["x", "y"].map((operand, column) => ({
        coefficient: 1n,
        left: whole(operand),
        right: whole("matrix", 2 * row + column),
      })),
    })),
  };
}

/** What `leave` writes goes to `reduce`, as the first digits of a `Wide`. */
export function requireWide(host: Layout, type: NumberType): void {
  const bounds = boundsOf(host, "Wide").map((bound) => ({ low: -BigInt(bound), high: BigInt(bound) }));
  if (!digitIntervals(type).every((digit, i) => bounds[i] && isWithin(digit, bounds[i]))) {
    throw new Violation("closure", "the digits that leave WebAssembly are not those of a Wide");
  }
}

export function crossingContracts(list: readonly Crossing[]): WordContract[] {
  return list.map(({ name, from, to }) => crossingContract(name, from, to));
}

/** The kernels of the binary for one instruction set. */
export function wordContracts(layout: WordLayout, host: Host): WordContract[] {
  const inversion = layout.set === "wide" ? (["applyToGcd", "applyToInverse"] as const) : [];
  return [
    productContract(layout, "mul"),
    productContract(layout, "sqr"),
    ...inversion.map((name) => divstepContract(name, gcdType(layout), gcdLayout(layout))),
    ...crossingContracts(wordCrossings(host, layout)),
  ];
}
