import type { Thrown } from "../../program.js";
import type { Machine } from "../machine.js";
import type { Truth } from "../values/operators.js";
import { either } from "./paths.js";

/** Ends the reading of a path that cannot go on. It is no refusal: whatever parted the paths catches it. */
export class Gone {}

/** Ends the current path with a `throw`. */
export function raise(machine: Machine, error: Thrown): never {
  if (machine.atTopLevel) machine.refuse(`the top level throws ${error.name}: ${error.message}`, "Correct its data.");
  machine.needsExtended();
  machine.needsBranch();
  machine.emit({ kind: "throw", error, site: machine.now.site });
  throw new Gone();
}

export function raiseBuiltIn(machine: Machine, type: Thrown["type"], message: string): never {
  return raise(machine, { type, name: type, message });
}

/** Runs code whose path may end in the middle of an expression. */
export function untilGone<T>(machine: Machine, run: () => T): T | "gone" {
  const resume = machine.bookmark();
  try {
    return run();
  } catch (error) {
    if (!(error instanceof Gone)) throw error;
    resume();
    return "gone";
  }
}

export function raiseIf(machine: Machine, fails: Truth, type: Thrown["type"], message: string): void {
  const fail = (): never => raiseBuiltIn(machine, type, message);
  either(machine, fails, fail, () => undefined);
}
