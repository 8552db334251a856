import { toSpec } from "../../../generator/input/options.js";
import { CHECKED_IN, checkedIn } from "../../support/modules.js";
import { Subject } from "../../support/subject.js";

export const FIXED_NAMES: readonly string[] = CHECKED_IN.filter((name) => !name.startsWith("bits"));

/** A new instance of a checked-in fixed module, with the modulus that its name stands for. */
export function checkedInSubject(name: string): Subject {
  const spec = toSpec({ modulus: name === "even256" ? "10^77" : name.replace(/-(wasm|vectors)$/, "") });
  if (spec.kind !== "fixed") throw new Error(`${name} has no modulus`);
  const { module, code } = checkedIn(name);
  return new Subject(module, spec.modulus, code);
}
