import { isDeepStrictEqual } from "node:util";
import type { Block, Formula, Integer, Statement } from "../../formula/program.js";
import type { Scheduled, Step } from "../../formula/steps.js";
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

/**
 * Proves that compiled code is the formula: the same integer statements, branches and loops, in the same order, round
 * calls of kernels that have the effect of its blocks. Returns how many blocks that covered.
 * @throws Violation
 */
export function proveFormula(formula: Formula, modulus: bigint, read: ReadFormula): number {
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
      for (let next = found[j]; next?.kind === "steps"; next = found[++j]) steps.push(...next.steps);
      line = steps[0]?.origin?.line ?? line;
      if (blocks.length + steps.length > 0) proveSameEffect(formula, modulus, blocks, steps, line);
      proved += blocks.length;

      const [x, y] = [wanted[i], found[j]];
      if (!x && !y) return;
      if (y && "origin" in y) line = y.origin.line;
      if (x?.kind === "set" && y?.kind === "set" && x.variable === y.variable && same(x.value, y.value)) continue;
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
