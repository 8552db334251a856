import type { Machine } from "../machine.js";
import { calledAt, quote } from "../refusal.js";
import type { Closure, Value } from "../values/value.js";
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
  const { calls, site } = machine.now;
  if (!machine.atTopLevel && !machine.isExtended && calls.includes(callee)) {
    machine.refuse(`${quote(site)} is recursive, and calls are inlined.`, "Write it as a loop.");
  }
  return inside(machine, callee, () => inline(machine, callee, args, self));
}
