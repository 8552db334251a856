import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { memoCall } from "../memos.js";
import { calledAt, quote, tooDeep } from "../refusal.js";
import { callOrInline, describeCall } from "../routines/choice.js";
import type { Closure, Value } from "../values/value.js";
import { isInsideTry } from "./exceptions.js";
import { inline } from "./frames.js";

/** Runs `action` as the inside of a call from the current place. */
export function inside<T>(machine: Machine, callee: Closure, action: () => T): T {
  const { calls, callSites, site } = machine.now;
  return machine.with("calls", [...calls, callee], () =>
    machine.with("callSites", [...callSites, site], () => calledAt(site, () => machine.nested(site, action))),
  );
}

/** Every call of a function of the source, but for `new`. `self` is its `this`. */
export function invoke(machine: Machine, callee: Closure, args: readonly Value[], self: Value): Value {
  const { calls, recursions, site } = machine.now;
  const values = [self, ...args];
  const run = ([own, ...rest]: readonly Value[]): Value =>
    inside(machine, callee, () => memoCall(machine, callee, [own, ...rest], () => inline(machine, callee, rest, own)));
  const go = (): Value => (isInsideTry(machine) ? run(values) : callOrInline(machine, callee, values, run));
  if (machine.atTopLevel || !calls.includes(callee)) return go();
  machine.needsExtended();
  const { key } = describeCall(machine, callee, values);
  if (recursions.includes(key))
    machine.refuse(`${quote(site)} is recursive, and no constant bounds how deep it goes.`, "Write it as a loop.");
  if (recursions.length >= LIMITS.recursion) throw tooDeep(site);
  return machine.with("recursions", [...recursions, key], () => machine.with("depth", 0, go));
}
