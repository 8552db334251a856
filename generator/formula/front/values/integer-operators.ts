/** The operators on `bigint` that are no function of residues. They run on the exact form. */
import { bitLength } from "../../../common/integers.js";
import type { Primitive } from "../../primitives.js";
import type { Int, Node } from "../graph.js";
import type { Machine } from "../machine.js";
import { bothWays, DESCENT, exactOf, makeExact } from "./exacts.js";
import { makeInt } from "./integers.js";
import { INT32 } from "./intervals.js";
import { contains, intersection, isNonNegative, mayHold, type Range } from "./ranges.js";
import type { Residue } from "./value.js";

function magnitude({ low, high }: Range): bigint | undefined {
  return low === undefined || high === undefined ? undefined : -low > high ? -low : high;
}

/** From 0 or from −most, up to most. */
function upTo(most: bigint | undefined, hasNoSign: boolean): Range {
  return { low: hasNoSign ? 0n : most === undefined ? undefined : -most, high: most };
}

function quotient(a: Range, b: Range): Range {
  const [most, least] = [magnitude(a), b.low !== undefined && b.low > 0n ? b.low : 1n];
  return upTo(most === undefined ? undefined : most / least, isNonNegative(a) && isNonNegative(b));
}

function rest(a: Range, b: Range): Range {
  const divisor = magnitude(b);
  return intersection(upTo(divisor && divisor - 1n, isNonNegative(a)), upTo(magnitude(a), false));
}

function masked(a: Range, b: Range): Range {
  return [a, b].filter(isNonNegative).reduce<Range>((range, { high }) => intersection(range, { low: 0n, high }), {});
}

function mixed(a: Range, b: Range): Range {
  if (!isNonNegative(a) || !isNonNegative(b)) return {};
  const isBounded = a.high !== undefined && b.high !== undefined;
  return upTo(isBounded ? (1n << BigInt(bitLength(a.high | b.high))) - 1n : undefined, true);
}

function withSignOf(a: Range): Range {
  return upTo(undefined, isNonNegative(a));
}

function shiftedRight(a: Range, { low }: Range): Range {
  if (low === undefined || low < 0n || !isNonNegative(a)) return withSignOf(a);
  return upTo(a.high === undefined ? undefined : a.high >> low, true);
}

interface Operator {
  readonly primitive: Primitive;
  readonly range: (a: Range, b: Range) => Range;
  /** By the range of the second operand. A result that is too large counts too. */
  readonly throws?: (b: Range) => boolean;
}

const isShort = (b: Range): boolean => contains({ low: -65_536n, high: 65_536n }, b);

const OPERATORS: Readonly<Record<string, Operator>> = {
  "/": { primitive: "exactDivide", range: quotient, throws: (b) => mayHold(b, 0n) },
  "%": { primitive: "exactRemainder", range: rest, throws: (b) => mayHold(b, 0n) },
  "**": { primitive: "exactPower", range: withSignOf, throws: () => true },
  "&": { primitive: "exactAnd", range: masked },
  "|": { primitive: "exactOr", range: mixed },
  "^": { primitive: "exactXor", range: mixed },
  "<<": { primitive: "exactShiftLeft", range: withSignOf, throws: (b) => !isShort(b) },
  ">>": { primitive: "exactShiftRight", range: shiftedRight, throws: (b) => !isShort(b) && !isNonNegative(b) },
};

function integerResult(
  machine: Machine,
  primitive: Primitive,
  operands: Node[],
  range: Range,
  throws: boolean,
): Residue {
  if (throws) machine.needsBranch();
  machine.count();
  const exact = makeExact(machine, { op: "apply", primitive, operands }, throws);
  const term = (): never => {
    throw new Error("internal error: the residue of an integer is a conversion");
  };
  return bothWays(machine, { range, descent: DESCENT.integer }, term, () => exact);
}

export function onExacts(machine: Machine, operator: string, a: Residue, b: Residue): Residue {
  machine.needsExtended();
  const { primitive, range, throws } =
    OPERATORS[operator] ?? machine.refuse(`\`${operator}\` throws on bigints.`, "Write >> for a shift to the right.");
  return integerResult(
    machine,
    primitive,
    [exactOf(a), exactOf(b)],
    range(a.range, b.range),
    throws?.(b.range) ?? false,
  );
}

/** `BigInt.asUintN` or `BigInt.asIntN`. */
export function wrapped(machine: Machine, isSigned: boolean, bits: Int, a: Residue): Residue {
  const throws = bits.low < 0 || bits.high > 65_536;
  const most = throws ? undefined : 1n << BigInt(bits.high);
  const range = isSigned ? upTo(most && most / 2n, false) : upTo(most && most - 1n, true);
  return integerResult(machine, isSigned ? "exactAsIntN" : "exactAsUintN", [bits, exactOf(a)], range, throws);
}

/** `Number(a)`. Its interval may rest on the branches that were taken, so it cannot be computed on the off chance. */
export function toInteger(machine: Machine, a: Residue): Int {
  machine.needsExtended();
  machine.needsBranch();
  const fitting = { low: BigInt(INT32.low), high: BigInt(INT32.high) };
  const { low, high } = intersection(a.range, fitting);
  const operation = { op: "apply", primitive: "integerOfExact", operands: [exactOf(a)] } as const;
  return makeInt(
    machine,
    operation,
    { low: Number(low), high: Math.max(Number(low), Number(high)) },
    !contains(fitting, a.range),
  );
}

/** The number of bits of the magnitude. */
export function bitCount(machine: Machine, a: Residue): Int {
  return makeInt(
    machine,
    { op: "apply", primitive: "exactBitLength", operands: [exactOf(a)] },
    { low: 0, high: 2 ** 30 },
  );
}
