import { at } from "../ir/at.js";
import { CONTEXT_PARAMETER } from "../ir/program.js";
import { powerOfTwo } from "../ir/target.js";
import { contextTable, EARLY_CONSTANTS } from "../layout/constants.js";
import { byteCount, unpacking } from "../layout/conversions.js";
import { sumBounds, sumTerms } from "../layout/dot-bounds.js";
import { canonicalBounds, divstepBounds } from "../layout/inversion.js";
import { boundsOf, type Layout, MAX_SMALL, spreadBounds } from "../layout/plan.js";
import { magnitudeOf, outputRanges } from "../layout/radix.js";
import type { Contract, ContractParameter, ParameterType } from "./contracts.js";
import type { Binding, Memory } from "./execute.js";
import type { Node, Trace } from "./trace.js";

/** The bound of each cell of a parameter. WebAssembly kernels never see a `Loose`. */
export function parameterBounds(layout: Layout, type: ParameterType): number[] {
  switch (type) {
    case "Loose":
      return boundsOf(layout, layout.target.name === "double" ? "Loose" : "Element");
    case "Element":
    case "Wide":
      return boundsOf(layout, type);
    case "unreduced":
      return canonicalBounds(layout);
    case "digits":
      return new Array(layout.limbs).fill(powerOfTwo(layout.limbBits) - 1);
    case "bytes":
      return new Array(byteCount(layout)).fill(255);
    case "unpacked":
      return outputRanges(unpacking(layout)).map(magnitudeOf);
    case "divstep":
      return divstepBounds(layout).operand;
    case "matrix":
      return divstepBounds(layout).matrix;
    case "sum":
    case "openSum":
      return sumBounds(layout, sumTerms(layout) - Number(type === "openSum"));
    case "small":
      return [MAX_SMALL];
    case "flag":
    case "sign":
      return [1];
  }
}

/** A symbolic argument, and its digits on entry. */
export interface Argument {
  readonly binding: Binding;
  readonly digits: readonly Node[];
}

/** Any value that the parameter's type allows. A flag is 0 or 1, and each is a case of its own. */
export function symbolicArgument(trace: Trace, layout: Layout, parameter: ContractParameter, flag: number): Argument {
  const { name, type, role } = parameter;
  if (type === "flag") return { binding: { bit: trace.constant(flag) }, digits: [] };
  const bounds = parameterBounds(layout, type);
  const digits = role === "out" ? [] : bounds.map((bound) => trace.inputWithin(-bound, bound));
  if (type === "small" || type === "sign") return { binding: { number: at(digits, 0) }, digits };
  const cells = bounds.map((_, index) => digits[index]);
  return { binding: { memory: { name, cells, kind: "argument", isWritable: () => role !== "in" }, offset: 0 }, digits };
}

/** The table of any context. Its `digits` are those of the scale S, which the proof treats like an operand. */
export function symbolicContext(trace: Trace, layout: Layout, early = false): Argument {
  const scale: Node[] = [];
  const constants = contextTable(layout).filter(({ name }) => !early || EARLY_CONSTANTS.includes(name));
  const cells = constants.flatMap((constant) =>
    spreadBounds({ limb: powerOfTwo(layout.limbBits - 1), top: constant.top }, constant.length).map((bound, index) => {
      const node = trace.input(bound, constant.name === "scale" ? undefined : { constant, index });
      if (constant.name === "scale") scale.push(node);
      return node;
    }),
  );
  const memory: Memory = { name: CONTEXT_PARAMETER, cells, kind: "context", isWritable: () => false };
  return { binding: { memory, offset: 0 }, digits: scale };
}

/** The bounds that a kernel's comment states: one figure for its arrays going in, and one for those coming out. */
export function limbClaims(
  layout: Layout,
  { parameters }: Contract,
): { limbsIn: number; limbsOut: number | undefined } {
  const largest = (skipped: ContractParameter["role"]): number =>
    Math.max(
      0,
      ...parameters
        .filter(({ role, type }) => role !== skipped && !["flag", "small", "sign", "matrix"].includes(type))
        .flatMap(({ type }) => parameterBounds(layout, type)),
    );
  const provesOutput = parameters.every(({ role, type }) => role === "in" || !["divstep", "openSum"].includes(type));
  return { limbsIn: largest("out"), limbsOut: (provesOutput && largest("in")) || undefined };
}
