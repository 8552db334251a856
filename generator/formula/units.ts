import type { Primitive } from "./primitives.js";
import type { Block, Routine, Statement, Unit } from "./program.js";
import { walk } from "./steps.js";

/** Every statement of a function, nested ones included. Those of the routines that it calls are not. */
export function statementsOf({ body }: Unit): Statement[] {
  return [...walk<Block>(body)].map(({ statement }) => statement);
}

/** The routines that some functions reach. Each is there once, after all that it calls. */
export function routinesIn(units: readonly Unit[]): Routine[] {
  const found = new Set<Routine>();
  const visit = (unit: Unit): void => {
    for (const statement of statementsOf(unit)) {
      if (statement.kind !== "call" || found.has(statement.routine)) continue;
      visit(statement.routine);
      found.add(statement.routine);
    }
  };
  units.forEach(visit);
  return [...found];
}

/** The primitives that some functions apply, themselves or in their routines. */
export function primitivesIn(units: readonly Unit[]): Set<Primitive> {
  const statements = [...units, ...routinesIn(units)].flatMap(statementsOf);
  return new Set(statements.flatMap((statement) => (statement.kind === "apply" ? statement.primitive : [])));
}
