import { ts } from "ts-morph";
import { at } from "../../../ir/at.js";
import { branch, newTarget, type Outcome, past, region, type Target } from "../flow/paths.js";
import { strictlyEqual } from "../values/relations.js";
import { evaluate } from "./expressions.js";
import type { Scope } from "./scope.js";
import { executeAll, hoist, type Jumps } from "./statements.js";

const MAX_CLAUSES = 512;

/** Each clause starts at the end of a region that holds the tests and the clauses before it. */
export function switchStatement(outer: Scope, { expression, caseBlock }: ts.SwitchStatement, jumps: Jumps): Outcome {
  const { machine } = outer;
  const { clauses } = caseBlock;
  if (clauses.length > MAX_CLAUSES)
    machine.refuse(`this \`switch\` has more than ${MAX_CLAUSES} cases.`, "Look the value up in an array.");
  const subject = evaluate(outer, expression);
  const scope = outer.inner();
  hoist(
    scope,
    clauses.flatMap(({ statements }) => statements),
  );
  const end = newTarget(machine);
  const starts = clauses.map(() => newTarget(machine));
  const labels = new Map(jumps.labels).set("", { ...jumps.labels.get(""), break: end });

  const dispatch = (): Outcome => {
    for (const [index, clause] of clauses.entries()) {
      if (!ts.isCaseClause(clause)) continue;
      const matches = machine.nested(clause, () => strictlyEqual(machine, subject, evaluate(scope, clause.expression)));
      const next = newTarget(machine);
      const outcome = past(
        branch(
          machine,
          matches,
          next,
          () => ({ target: at(starts, index) }),
          () => undefined,
        ),
        next,
      );
      if (outcome !== undefined) return outcome;
    }
    return { target: starts[clauses.findIndex(ts.isDefaultClause)] ?? end };
  };
  const upTo = (target: Target, count: number): Outcome =>
    past(
      region(machine, target, () => first(count)),
      target,
    );
  const first = (count: number): Outcome =>
    count === 0
      ? dispatch()
      : (upTo(at(starts, count - 1), count - 1) ??
        executeAll(scope, at(clauses, count - 1).statements, { ...jumps, labels }));
  return upTo(end, clauses.length);
}
