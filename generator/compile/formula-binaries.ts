import { gainsFromWasm } from "../formula/gain.js";
import type { Formula, FormulaProgram } from "../formula/program.js";
import { BINARY_BACK_ENDS, type BinaryBackEnd } from "../layout/back-ends.js";
import type { Plan } from "../layout/plan.js";
import type { FixedSpec } from "../spec/spec.js";
import { compileForWide } from "./formula-extensions.js";
import type { FormulaTarget } from "./formula-target.js";
import { compileForIntegers } from "./formula-wasm.js";

type Compiler = (spec: FixedSpec, host: Plan, program: FormulaProgram) => FormulaTarget | undefined;

const COMPILERS: Readonly<Record<BinaryBackEnd, Compiler>> = { wide: compileForWide, int64: compileForIntegers };

/** Compiles those formulas that gain from it for each instruction set of WebAssembly, the fastest first. */
export function compileFormulaTargets(spec: FixedSpec, host: Plan, all: readonly Formula[]): FormulaTarget[] {
  const onLimbs = spec.target !== "bigint";
  const formulas = spec.wasm ? all.filter((formula) => gainsFromWasm(formula, onLimbs)) : [];
  if (formulas.length === 0) return [];
  const program = { modulus: spec.modulus, formulas };
  return BINARY_BACK_ENDS.flatMap((name) => COMPILERS[name](spec, host, program) ?? []);
}
