import type { Formula } from "../../formula/program.js";
import type { Schedule } from "../../formula/schedule.js";
import { namedConstants } from "../../layout/constants.js";
import { MAX_SMALL, type Plan } from "../../layout/plan.js";
import { planSquareRoot } from "../../plan/square-root.js";
import { planTransforms } from "../../plan/transform.js";
import { commandFor } from "../../spec/command.js";
import { FORMAT_VERSION } from "../../spec/format.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import type { Spec } from "../../spec/spec.js";
import { LINE_WIDTH, wrapWords } from "../../text/format.js";
import { layoutData } from "../../text/layout-data.js";
import { render, type TemplateData } from "../../text/templates.js";
import { type EmittedModule, finishModule } from "../finish.js";
import { declaredNames } from "../formula/section.js";
import { type CompiledVectors, vectorData } from "../vectors/data.js";
import { printEach } from "../vectors/each.js";
import { borrowDeclarations } from "./borrow.js";
import { describeBigintApi } from "./descriptions.js";
import { printBigintFormulas } from "./formulas.js";

export interface BigintFormulas {
  readonly sources: FormulaSources;
  /** All that the file exports. Those that the module has are in `schedules`. */
  readonly formulas: readonly Formula[];
  readonly schedules: readonly Schedule[];
}

function vectorsOf(spec: Spec, compiled: BigintFormulas | undefined): CompiledVectors | undefined {
  if (!spec.vectors || spec.kind !== "fixed") return undefined;
  const formulas = (compiled?.schedules ?? [])
    .map(({ formula }) => formula)
    .filter(({ name }) => spec.only?.includes(`${name}Each`) ?? true);
  return { transforms: planTransforms(spec.modulus), formulas, sources: compiled?.sources, lanes: undefined };
}

function templateData(
  spec: Spec,
  plan: Plan,
  formulas: BigintFormulas | undefined,
  vectors: CompiledVectors | undefined,
): TemplateData {
  const { modulus } = plan;
  const sized = modulus === undefined;
  const sqrt = sized ? undefined : planSquareRoot(modulus);
  const facts = {
    ...layoutData(plan),
    format: FORMAT_VERSION,
    command: commandFor(spec).join(" "),
    name: spec.name ?? (spec.kind === "fixed" ? spec.preset : undefined),
    sized,
    montgomery: plan.reductions.includes("montgomery"),
    odd: sized || modulus % 2n === 1n,
    constants: sized ? undefined : namedConstants(plan, modulus),
    maxSmall: MAX_SMALL,
    sqrt: sqrt && { ...sqrt, exponentHex: sqrt.exponent.toString(16) },
    formulas,
    integers: Math.max(0, ...(formulas?.schedules ?? []).map(({ formula }) => formula.variables.length)),
    vectors: vectors && vectorData(plan, vectors),
  };
  const api = describeBigintApi(facts);
  const methodNames = wrapWords(
    [...api.keys()].map((name) => `${name},`),
    LINE_WIDTH - 4,
  );
  const data = { ...facts, api, methods: [...api.values()], methodNames };
  return { ...data, ...borrowDeclarations(data) };
}

/** The text of a module on native `bigint`, with the constants and the stored residues of `plan`. */
export function emitBigintModule(spec: Spec, plan: Plan, formulas: BigintFormulas | undefined): EmittedModule {
  const vectors = vectorsOf(spec, formulas);
  const data = templateData(spec, plan, formulas, vectors);
  const runtime = formulas ? render("bigint/runtime/formulas", data) : "";
  const text = (code: string, formulasOnVectors: string): string =>
    render("bigint/module", { ...data, formulas: formulas && { code, runtime }, formulasOnVectors });
  const code = formulas ? printBigintFormulas(formulas, plan.modulus as bigint, declaredNames(text("", ""))) : "";
  const each = formulas && vectors ? printEach(vectors, declaredNames(text(code, ""))) : "";
  return finishModule(spec, text(code, each), "bigint/header", data, formulas?.formulas);
}
