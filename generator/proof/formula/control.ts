import { isDeepStrictEqual } from "node:util";
import { mod } from "../../common/integers.js";
import type { Atom, Block, Integer, Statement, Unit } from "../../formula/program.js";
import type { Scheduled, Step } from "../../formula/steps.js";
import { placeKey } from "../../layout/formula-spelling.js";
import { Violation } from "../violation.js";
import { proveSameEffect } from "./equivalence.js";

/** A function as it was read from text or bytes. The line of each origin is a line of the module. */
export interface ReadFormula {
  readonly body: readonly Scheduled[];
  readonly integerTables: readonly (readonly number[])[];
}

/** An integer with each table spelt out, so that the numbering of tables does not matter. */
function resolved(value: Integer, tables: readonly (readonly number[])[]): unknown[] {
  switch (value.op) {
    case "literal":
      return [value.op, value.value + 0];
    case "variable":
      return [value.op, value.variable];
    case "binary":
      return [value.operator, resolved(value.left, tables), resolved(value.right, tables)];
    case "within":
      return [value.op, value.length, resolved(value.index, tables)];
    case "length":
      return [value.op, value.array];
    case "byte":
      return [value.op, value.array, resolved(value.index, tables)];
    case "entry":
      return [value.op, tables[value.table], resolved(value.index, tables)];
  }
}

/** All that a primitive, a call or a throw means, or undefined for any other statement. */
function meaningOf(statement: Statement | Scheduled, modulus: bigint): unknown[] | undefined {
  if (statement.kind === "throw") return [statement.error.type, statement.error.name, statement.error.message];
  if (statement.kind !== "apply" && statement.kind !== "call") return undefined;
  const key = (atom: Atom): string =>
    "value" in atom ? `${atom.op} ${atom.op === "constant" ? mod(atom.value, modulus) : atom.value}` : placeKey(atom);
  const [operands, results] = [statement.operands.map(key), statement.results.map(key)];
  if (statement.kind === "apply") return [statement.kind, statement.primitive, operands, results];
  // Residues are passed by reference, so a routine would see such a place change under it.
  if (new Set([...operands, ...results]).size < new Set(operands).size + results.length)
    throw new Violation("shape", `a result of ${statement.routine.name} is also an operand, or another result`);
  return [statement.kind, statement.routine.name, operands, results];
}

/**
 * Proves that compiled code is a formula or a routine: the same integer statements, primitives, calls, throws, branches
 * and loops, in the same order, round calls of kernels that have the effect of its blocks. The routines that it calls
 * need proofs of their own. Returns how many blocks that covered.
 * @throws Violation
 */
export function proveFormula(formula: Unit, modulus: bigint, read: ReadFormula): number {
  const ownTables = formula.integerTables.map(({ entries }) => entries);
  const same = (wanted: Integer, found: Integer): boolean =>
    isDeepStrictEqual(resolved(wanted, ownTables), resolved(found, read.integerTables));
  let line: number | undefined;
  let proved = 0;

  /** @param labels the formula's label for each one of the code that is in scope */
  const compare = (wanted: readonly Statement[], found: readonly Scheduled[], labels: Map<number, number>): void => {
    for (let [i, j] = [0, 0]; ; i++, j++) {
      const blocks: Block[] = [];
      const steps: Step[] = [];
      for (let next = wanted[i]; next?.kind === "block"; next = wanted[++i]) blocks.push(next);
      for (let next = found[j]; next?.kind === "steps"; next = found[++j])
        for (const step of next.steps) steps.push(step);
      line = steps[0]?.origin?.line ?? line;
      if (blocks.length + steps.length > 0) proveSameEffect(formula, modulus, blocks, steps, line);
      proved += blocks.length;

      const [x, y] = [wanted[i], found[j]];
      if (!x && !y) return;
      if (y && "origin" in y) line = y.origin.line;
      if (x?.kind === "set" && y?.kind === "set" && x.variable === y.variable && same(x.value, y.value)) continue;
      const meaning = x && meaningOf(x, modulus);
      if (meaning && y && isDeepStrictEqual(meaning, meaningOf(y, modulus))) continue;
      if (x?.kind === "break" && y?.kind === "break" && x.label === labels.get(y.label)) continue;
      if (x?.kind === "if" && y?.kind === "if" && same(x.condition, y.condition)) {
        compare(x.ifTrue, y.ifTrue, labels);
        compare(x.ifFalse, y.ifFalse, labels);
      } else if (x && y && "body" in x && "body" in y && x.kind === y.kind) {
        compare(x.body, y.body, new Map(labels).set(y.label, x.label));
      } else {
        const where = x && "origin" in x ? ` at ${x.origin.file}:${x.origin.line}` : "";
        throw new Violation("shape", `the control flow is not that of the formula${where}`, line);
      }
    }
  };
  compare(formula.body, read.body, new Map());
  return proved;
}
