import type { Formula } from "../formula/program.js";
import type { Plan } from "../layout/plan.js";
import type { FixedSpec } from "../spec/spec.js";
import { compileForWide } from "./formula-extensions.js";
import { gainsFromWasm } from "./formula-gain.js";
import type { FormulaTarget } from "./formula-target.js";
import { compileForIntegers } from "./formula-wasm.js";

/** Compiles those formulas that gain from it for each instruction set of WebAssembly, the fastest first. */
export function compileFormulaTargets(spec: FixedSpec, host: Plan, all: readonly Formula[]): FormulaTarget[] {
  const onLimbs = spec.target !== "bigint";
  const formulas = spec.wasm ? all.filter((formula) => gainsFromWasm(formula, onLimbs)) : [];
  if (formulas.length === 0) return [];
  const program = { modulus: spec.modulus, formulas };
  return [compileForWide(host, program, onLimbs) ?? [], compileForIntegers(spec, host, program)].flat();
}
