import { commandFor } from "../input/command.js";
import type { Spec } from "../input/spec.js";
import { render } from "./templates.js";

/** A vitest file for a user's module. The path goes in as a string literal, whatever it contains. */
export function emitTests(spec: Spec, importPath: string): string {
  return render("tests/module-test", {
    command: `${commandFor(spec).join(" ")} --tests`,
    importPath: JSON.stringify(importPath),
    modulus: spec.kind === "fixed" ? spec.modulus : undefined,
  });
}
