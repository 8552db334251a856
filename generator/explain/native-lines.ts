import type { Primitive } from "../formula/primitives.js";
import type { Atom, Block, Formula, Origin, Statement, Unit } from "../formula/program.js";
import { walk } from "../formula/steps.js";
import { routinesIn } from "../formula/units.js";
import { spellPlaces } from "./places.js";

/** Lines that run on native `bigint` inside a loop, and what would be faster. */
export interface NativeLines {
  /** Each as `file:line`. */
  readonly lines: readonly string[];
  readonly advice: string;
}

type Apply = Extract<Statement, { kind: "apply" }>;

/** A line that fits several gets the first. */
const ADVICE = {
  euclid:
    'This looks like Euclid\'s algorithm. If it inverts modulo P, inv(x, P) from "limbsmith/formula" is faster; that gives 0 where there is no inverse.',
  conversion:
    "A residue is converted to an integer on each pass. A test for zero or for equality needs no conversion; other checks may be able to leave the loop.",
  bits: "This takes an integer apart, in variable time. A scalar that is passed as bytes (a Uint8Array) is faster, and a secret one should be.",
  counter: "If this counts, and stays within 32 bits, a number is faster.",
  other: "This is integer arithmetic, which is no faster than in the source, and takes variable time.",
} as const;

type Cause = keyof typeof ADVICE;

const DIVISIONS: readonly Primitive[] = ["exactDivide", "exactRemainder"];
const BIT_OPERATIONS: readonly Primitive[] = ["exactShiftRight", "exactAnd", "exactBitLength", "exactAsUintN"];
const COMPARISONS: readonly Primitive[] = ["exactBelow", "exactAtMost", "exactEqual"];

/** Copies and the loads and stores of arrays only move a reference. */
function isNative(statement: Statement): statement is Apply {
  return statement.kind === "apply" && /^exact(?!Copy|Choose)|OfExact$/.test(statement.primitive);
}

function exactsAmong(atoms: readonly Atom[]): number[] {
  return atoms.flatMap((atom) => (atom.op === "exact" ? atom.exact : []));
}

/** Whether a quotient or a remainder goes on to make the divisor of a later pass. */
function isEuclid(loop: readonly Statement[]): boolean {
  const flows = loop.filter((statement) => statement.kind === "apply" || statement.kind === "call");
  return flows.some((division) => {
    if (division.kind !== "apply" || !DIVISIONS.includes(division.primitive)) return false;
    const reached = new Set(exactsAmong(division.results));
    for (const exact of reached) {
      for (const { operands, results } of flows)
        if (exactsAmong(operands).includes(exact)) for (const result of exactsAmong(results)) reached.add(result);
    }
    return exactsAmong(division.operands).filter((exact) => reached.has(exact)).length === 2;
  });
}

function causeOf({ primitive, operands: [, second] }: Apply): Cause {
  const constant = second?.op === "bigint" ? second.value : undefined;
  const isPowerOfTwo = constant !== undefined && constant > 1n && (constant & (constant - 1n)) === 0n;
  if (primitive === "exactOfResidue") return "conversion";
  if (BIT_OPERATIONS.includes(primitive) || (DIVISIONS.includes(primitive) && isPowerOfTwo)) return "bits";
  return (primitive === "exactAdd" || primitive === "exactSubtract") && constant === 1n ? "counter" : "other";
}

/** A comparison serves whatever else its loop does with the same integers. */
function causeAmong(statement: Apply, loop: readonly Apply[]): Cause {
  if (!COMPARISONS.includes(statement.primitive)) return causeOf(statement);
  const compared = exactsAmong(statement.operands);
  const related = loop.filter(({ operands, results }) =>
    exactsAmong([...operands, ...results]).some((exact) => compared.includes(exact)),
  );
  return related.map(causeOf).find((cause) => cause !== "other") ?? "other";
}

/** The statements of a function that run again and again, in a list for each loop without those of its inner loops. */
function loopsOf(unit: Unit, isCalledInLoop: boolean): Statement[][] {
  const own = (body: readonly Statement[]): Statement[] =>
    [...walk<Block>(body)].flatMap(({ statement, depth }) => (depth === 0 ? statement : []));
  const loops = [...walk<Block>(unit.body)].flatMap(({ statement }) =>
    statement.kind === "loop" ? [statement.body] : [],
  );
  return [...(isCalledInLoop ? [unit.body] : []), ...loops].map(own);
}

/** The lines of a formula, and of the routines that it calls, that run on native `bigint` inside a loop. */
export function nativeLinesOf(formula: Formula): NativeLines[] {
  const calledInLoops = new Set<Unit>();
  const found: { origin: Origin; cause: Cause }[] = [];
  for (const unit of [formula, ...routinesIn([formula]).reverse()]) {
    for (const loop of loopsOf(unit, calledInLoops.has(unit))) {
      for (const statement of loop) if (statement.kind === "call") calledInLoops.add(statement.routine);
      const native = loop.filter(isNative);
      const euclid = isEuclid(loop);
      for (const statement of native)
        found.push({ origin: statement.origin, cause: euclid ? "euclid" : causeAmong(statement, native) });
    }
  }
  const listed = new Set<string>();
  return Object.entries(ADVICE).flatMap(([cause, advice]) => {
    const origins = found.flatMap((one) => (one.cause === cause ? one.origin : []));
    const lines = spellPlaces(origins).filter((line) => !listed.has(line));
    for (const line of lines) listed.add(line);
    return lines.length > 0 ? { lines, advice } : [];
  });
}
