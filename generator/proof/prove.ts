import { at } from "../ir/at.js";
import { CONTEXT_PARAMETER, type Program, type Routine } from "../ir/program.js";
import { type KernelEntry, runsOnEarlyTable } from "../layout/kernel-names.js";
import type { Layout, Plan } from "../layout/plan.js";
import { type Argument, parameterBounds, symbolicArgument, symbolicContext } from "./arguments.js";
import { proveCanonical } from "./canonical.js";
import type { Claim, ClaimTerm } from "./claim.js";
import { proveWithinBounds } from "./closure.js";
import { proveBelowModulusTest } from "./comparison.js";
import { proveCongruence } from "./congruence.js";
import { CONTRACTS, type Contract, type Formula, showFormula } from "./contracts.js";
import { proveDivisionByRadix } from "./divsteps.js";
import { Machine, type Memory, writtenCells } from "./execute.js";
import { proveGrowth } from "./growth.js";
import { boundRemainder, proveRemainder, quotientDigits, requireBelowDivisor } from "./quotient.js";
import { proveRadixChange } from "./radix.js";
import { type Node, Trace } from "./trace.js";
import { Violation } from "./violation.js";
import { squaredDigits } from "./zero-test.js";

/** A plan with its kernels, every one of them proved. */
export interface ProvedProgram {
  readonly plan: Plan;
  readonly program: Program;
  /** The largest intermediate of each kernel. */
  readonly peaks: ReadonlyMap<string, number>;
}

/** One symbolic call of a kernel. */
interface Call {
  readonly layout: Layout;
  readonly trace: Trace;
  readonly machine: Machine;
  readonly args: ReadonlyMap<string, Argument>;
  /** Set when the kernel left a Barrett quotient. */
  readonly quotient: readonly Node[] | undefined;
}

/**
 * Proves a kernel against its contract, for all inputs, and returns the largest intermediate.
 * @throws Violation
 */
export function proveKernel(
  program: Program,
  layout: Layout,
  entry: KernelEntry,
  contract: Contract = CONTRACTS[entry.operation],
): number {
  const routine = program.routines.get(entry.routine);
  if (!routine) throw new Violation("shape", `${entry.routine} is missing`);
  if (contract.changesRadix) {
    const { change, bigEndian } = contract.changesRadix;
    return proveRadixChange(program, layout.target, entry.routine, change(layout), bigEndian);
  }
  const timesR = contract.reduces === true && entry.reduction === "montgomery";
  if (timesR && layout.modulus !== undefined && layout.modulus % 2n === 0n) {
    throw new Violation("congruence", "R has no inverse modulo an even number");
  }
  const peaks = (contract.cases ?? [{}]).map((outputs, flag) => {
    const call = execute(
      program,
      layout,
      routine,
      contract,
      timesR || contract.odd === true,
      flag,
      runsOnEarlyTable(entry),
    );
    for (const [name, formula] of Object.entries(outputs)) proveOutput(call, contract, name, formula, timesR);
    if (contract.testsZero) proveZeroTest(call, contract.testsZero);
    if (contract.testsBelowModulus) {
      proveBelowModulusTest(call.trace, layout, call.args.get("a")?.digits ?? [], returnedBy(call));
    }
    if (contract.dividesByRadix) proveDivsteps(call, contract.dividesByRadix);
    if (contract.givesResidue) {
      proveCanonical(remainderClaim(call, contract.givesResidue, resultIn(call, "out")), call.quotient ?? []);
    } else if (contract.leavesSmallRemainder) {
      requireBelowDivisor(boundRemainder(remainderClaim(call, contract.leavesSmallRemainder, []), call.quotient ?? []));
    }
    call.trace.release();
    return call.trace.peak;
  });
  return Math.max(...peaks);
}

function execute(
  program: Program,
  layout: Layout,
  routine: Routine,
  contract: Contract,
  odd: boolean,
  flag: number,
  early: boolean,
): Call {
  const trace = new Trace(layout.target, odd ? layout.limbBits : undefined);
  const zero = trace.constant(0);
  const args = new Map(contract.parameters.map((p) => [p.name, symbolicArgument(trace, layout, p, flag)]));
  if (layout.modulus === undefined) args.set(CONTEXT_PARAMETER, symbolicContext(trace, layout, early));
  const takesContext = routine.parameters.length > contract.parameters.length;
  const bindings = [...args.values()].map(({ binding }) => binding);
  const machine = new Machine(program, trace);
  machine.run(routine, takesContext ? bindings : bindings.slice(0, contract.parameters.length));
  // Two outputs may be one array, which then has to end up as one whole result and not as a mixture.
  if (new Set(machine.lastWriter).size > 1)
    throw new Violation("shape", "the outputs are not all written, in one order");
  return { layout, trace, machine, args, quotient: machine.quotient && quotientDigits(trace, machine.quotient, zero) };
}

function termsOf({ args }: Call, formula: Formula): ClaimTerm[] {
  return formula.map((term) => {
    const names = term.replace("-", "").split("·");
    const factors = names.map((name) => args.get(name)?.digits ?? []) as unknown as ClaimTerm["factors"];
    return { negative: term.startsWith("-"), factors };
  });
}

function resultIn({ args }: Call, name: string): Node[] {
  return writtenCells(((args.get(name) as Argument).binding as { memory: Memory }).memory);
}

function returnedBy({ machine }: Call): Node {
  if (machine.returned === undefined) throw new Violation("shape", "nothing is returned");
  return machine.returned;
}

function proveOutput(call: Call, contract: Contract, name: string, formula: Formula, timesR: boolean): void {
  const { layout, trace } = call;
  const result = resultIn(call, name);
  const text = `${name} ≡ ${showFormula(formula)}${timesR ? "·R⁻¹" : ""} (mod m)`;
  const claim: Claim = { trace, layout, result, timesR, expected: termsOf(call, formula), text };
  const type = contract.parameters.find((p) => p.name === name)?.type ?? "Element";
  const bounds = parameterBounds(layout, contract.accumulates ? "sum" : type);
  if (contract.accumulates) proveGrowth(claim, name, call.args.get(name)?.digits ?? []);
  const quotient = timesR ? undefined : call.quotient;
  if (quotient) {
    proveWithinBounds(claim, name, bounds, proveRemainder(claim, quotient).magnitude);
  } else {
    proveWithinBounds(claim, name, bounds);
    proveCongruence(claim);
  }
}

/** The claim that `result` is a remainder of X·S by D = m·S, where X is the formula. */
function remainderClaim(call: Call, formula: Formula, result: readonly Node[]): Claim {
  const { layout, trace } = call;
  const scaled = layout.modulus === undefined ? formula.map((term) => `${term}·${CONTEXT_PARAMETER}`) : formula;
  const text = `remainder ≡ ${showFormula(formula)} (mod m)`;
  return { trace, layout, result, timesR: false, expected: termsOf(call, scaled), text };
}

function proveDivsteps(call: Call, how: "exactly" | "modulo m"): void {
  const { layout, trace, args } = call;
  const matrix = args.get("matrix")?.digits ?? [];
  ["x", "y"].forEach((name, row) => {
    const expected = ["x", "y"].map((operand, column): ClaimTerm => {
      return { negative: false, factors: [args.get(operand)?.digits ?? [], [at(matrix, 2 * row + column)]] };
    });
    const text = `${name} = row ${row} of matrix·(x, y), divided by b ${how},`;
    proveDivisionByRadix({ trace, layout, result: resultIn(call, name), timesR: false, expected, text }, name, how);
  });
}

/** The digits spell X·S − Q·D exactly, which is smaller than D = m·S. So they are all zero exactly when m divides X. */
function proveZeroTest(call: Call, formula: Formula): void {
  const { layout, trace } = call;
  const claim = remainderClaim(call, formula, squaredDigits(trace, layout, returnedBy(call)));
  requireBelowDivisor(proveRemainder(claim, call.quotient ?? []));
}
