import { type Choice, choosePlan, type Progress } from "./compile/best-plan.js";
import { chooseWasmPlan } from "./compile/best-wasm-plan.js";
import { buildOnBigint } from "./compile/bigint.js";
import { compileFormulas } from "./compile/formulas.js";
import { warningsOf, withFormulasNamed } from "./compile/request.js";
import { compileVectors } from "./compile/vectors/vectors.js";
import { withBinaries } from "./compile/with-binaries.js";
import type { EmittedModule } from "./emit/finish.js";
import { emitModule } from "./emit/module.js";
import { emitTests } from "./emit/tests.js";
import { assembleWasm } from "./emit/wasm/assemble.js";
import { type GenerateOptions, toSpec } from "./input/options.js";
import type { Plan } from "./layout/plan.js";
import type { Spec } from "./spec/spec.js";
import { formatReport } from "./verify/report.js";
import { verify } from "./verify/verify.js";

/** The text that was about to be returned failed its proof. That is a bug in limbsmith. */
export class ProofError extends Error {
  override readonly name: string = "ProofError";
}

export interface GeneratedModule {
  /** The text of the module. */
  readonly code: string;
  /** The text of its declaration file, when `language` is "js" or "cjs". */
  readonly declarations: string | undefined;
  /** What the formulas do that may not be meant, each with its place. */
  readonly warnings: readonly string[];
  readonly summary: {
    readonly kind: "fixed" | "sized";
    /** `BITS`, or `MAX_BITS` for a limb-count module. */
    readonly bits: number;
    readonly limbs: number;
    readonly limbBits: number;
    readonly reduction: string;
  };
}

async function emitOnLimbs(spec: Spec, choice: Choice, onProgress: Progress): Promise<EmittedModule> {
  const compiled = spec.kind === "fixed" ? compileFormulas(spec, choice, onProgress) : undefined;
  const formulas = await withBinaries(spec, choice.plan, compiled);
  const wasm = spec.wasm ? await assembleWasm(chooseWasmPlan(spec, choice.plan, onProgress)) : undefined;
  const vectors = await compileVectors(spec, compiled);
  onProgress("laying out the module");
  return emitModule(spec, choice, { wasm, formulas, vectors });
}

/** A proved module, with the plan that its test file is written from. */
export interface BuiltModule extends Pick<EmittedModule, "shareOfFormulas"> {
  readonly module: GeneratedModule;
  readonly plan: Plan;
}

export async function buildModule(request: Spec, onProgress: Progress): Promise<BuiltModule> {
  const spec = withFormulasNamed(request);
  const choice = choosePlan(spec, onProgress);
  const { code, declarations, shareOfFormulas } =
    spec.target === "bigint"
      ? await buildOnBigint(spec, choice.plan, onProgress)
      : await emitOnLimbs(spec, choice, onProgress);
  const report = await verify(code, { onProgress });
  if (!report.ok) {
    const details = formatReport(
      { ...report, functions: [], constants: [], assumptions: [], wasm: [], formulas: [] },
      "module",
    );
    throw new ProofError(
      `The generated module failed its proof. This is a bug in limbsmith: please report it.\n${details}`,
    );
  }
  const { bits, limbs, limbBits, reductions } = choice.plan;
  const summary = { kind: spec.kind, bits, limbs, limbBits, reduction: reductions.join(", ") };
  return { module: { code, declarations, warnings: warningsOf(spec), summary }, plan: choice.plan, shareOfFormulas };
}

/**
 * Generates a module, and proves its text before returning it. The same options give the same text everywhere.
 * @throws InputError if the options are wrong
 * @example
 * const { code } = await generate({ modulus: 2n ** 255n - 19n });
 */
export async function generate(
  options: GenerateOptions & { readonly onProgress?: Progress },
): Promise<GeneratedModule> {
  const { module } = await buildModule(toSpec(options), options.onProgress ?? ((): void => {}));
  return module;
}

/**
 * The text of a vitest file that checks the module at `importPath` against `limbsmith/reference`.
 * @param formulasPath where that file finds the source of the formulas, if not beside it
 */
export async function generateTests(
  options: GenerateOptions,
  importPath: string,
  formulasPath?: string,
): Promise<string> {
  const spec = withFormulasNamed(toSpec(options));
  return emitTests(spec, choosePlan(spec, () => {}).plan, importPath, formulasPath);
}
