/** `throw` inside `try` is a jump, so compiled code itself never catches anything. */
import type { ts } from "ts-morph";
import { arrive, leave, newTarget, type Outcome, past, region, type Target } from "../flow/paths.js";
import { Gone, untilGone } from "../flow/throws.js";
import { type Step, stepsIn } from "../graph.js";
import { raiseError, thrownOf } from "../library/errors.js";
import type { Machine } from "../machine.js";
import { Refusal, refuse } from "../refusal.js";
import type { Value } from "../values/value.js";
import { receiver } from "./patterns.js";
import { boundNames, type Scope, UNSET } from "./scope.js";
import { execute, type Jumps } from "./statements.js";

/** Gives the place that an error jumps to. */
type Handler = (error: Value) => Target;

const handlers = new WeakMap<Machine, Handler | undefined>();

export function isInsideTry(machine: Machine): boolean {
  return handlers.get(machine) !== undefined;
}

function withHandler<T>(machine: Machine, handler: Handler, action: () => T): T {
  const outer = handlers.get(machine);
  handlers.set(machine, handler);
  try {
    return action();
  } finally {
    handlers.set(machine, outer);
  }
}

export function throwValue(machine: Machine, error: Value): never {
  const handler = handlers.get(machine);
  if (!handler) return raiseError(machine, error);
  machine.needsBranch();
  leave(machine, { target: handler(error), value: error }, newTarget(machine));
  throw new Gone();
}

/** An error that an operator throws cannot be turned into a jump. Numbers and indexes throw only in compiled code. */
function checkNothingEscapes(code: readonly Step[]): void {
  for (const step of stepsIn(code)) {
    if (
      step.kind === "throw" ||
      (step.kind === "exact" && step.throws) ||
      (step.kind === "call" && !step.body.isHarmless)
    ) {
      refuse(
        step.site,
        "this may throw an error of JavaScript's own inside `try`, which compiled code cannot catch.",
        "Test its operands first and throw the error yourself, or move the `try` outside the formula.",
      );
    }
  }
}

/** Makes a place for paths to leave by, and says what happens to them then. Paths with one key share it. */
type Detour = (key: unknown, onward: (value: Value) => Outcome) => Target;

/** Runs code that may throw or take detours, and then each way on from it. */
function intercepting(
  machine: Machine,
  run: (detour: Detour) => Outcome,
  onEnd: () => Outcome,
  onError: (error: Value) => Outcome,
  tellsErrorsApart: boolean,
): Outcome {
  const { code, site } = machine.now;
  const [start, end] = [code.length, newTarget(machine)];
  const ways = new Map<unknown, { readonly target: Target; readonly onward: (value: Value) => Outcome }>();
  const detour: Detour = (key, onward) => {
    const way = ways.get(key) ?? { target: { ...end, arrivals: [] }, onward };
    ways.set(key, way);
    return way.target;
  };
  const handler: Handler = (error) => {
    const thrown = tellsErrorsApart && machine.attempt(() => thrownOf(machine, error));
    return detour(thrown instanceof Refusal ? error : JSON.stringify(thrown), onError);
  };
  const whole = (): Outcome => {
    const own = withHandler(machine, handler, () => untilGone(machine, () => run(detour)));
    checkNothingEscapes(code.slice(start));
    let outcome = own ?? untilGone(machine, onEnd);
    for (const { target, onward } of ways.values()) {
      if (target.arrivals.length === 0 && past(outcome, target) === outcome) continue;
      leave(machine, outcome ?? { target: end }, target);
      machine.emit({ kind: "scope", label: target, body: code.splice(start), site });
      const arrived = arrive(machine, target);
      outcome = untilGone(machine, () => onward(typeof arrived === "object" ? arrived.value : undefined));
    }
    return outcome;
  };
  return past(region(machine, end, whole), end);
}

function tryAndCatch(outer: Scope, { tryBlock, catchClause }: ts.TryStatement, jumps: Jumps): Outcome {
  const run = (): Outcome => execute(outer, tryBlock, jumps);
  if (!catchClause) return run();
  const name = catchClause.variableDeclaration?.name;
  const names = name ? boundNames(name) : [];
  const onError = (error: Value): Outcome => {
    const scope = outer.inner();
    for (const one of names) scope.declare(one, false, UNSET);
    if (name) receiver(scope, name, true)(error);
    return execute(scope, catchClause.block, jumps);
  };
  return intercepting(outer.machine, run, () => undefined, onError, names.length > 0);
}

export function tryStatement(scope: Scope, node: ts.TryStatement, jumps: Jumps): Outcome {
  const { machine } = scope;
  const { finallyBlock } = node;
  if (!finallyBlock) return tryAndCatch(scope, node, jumps);
  const finish = (): Outcome => execute(scope, finallyBlock, jumps);
  const run = (detour: Detour): Outcome => {
    const by = (target: Target): Target => detour(target, (value) => finish() ?? { target, value });
    const labels = [...jumps.labels].map(
      ([label, targets]) =>
        [label, { break: by(targets.break), ...(targets.continue && { continue: by(targets.continue) }) }] as const,
    );
    return tryAndCatch(scope, node, { ...(jumps.return && { return: by(jumps.return) }), labels: new Map(labels) });
  };
  return intercepting(machine, run, finish, (error) => finish() ?? throwValue(machine, error), true);
}
