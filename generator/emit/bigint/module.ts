import type { ScheduledFormulas, WithBinaries } from "../../compile/compiled-formulas.js";
import { namedConstants } from "../../layout/constants.js";
import { MAX_SMALL, type Plan } from "../../layout/plan.js";
import { commandFor } from "../../spec/command.js";
import { FORMAT_VERSION } from "../../spec/format.js";
import type { Spec } from "../../spec/spec.js";
import { LINE_WIDTH, wrapWords } from "../../text/format.js";
import { layoutData } from "../../text/layout-data.js";
import { render, type TemplateData } from "../../text/templates.js";
import { type EmittedModule, finishModule } from "../finish.js";
import { declaredNames } from "../formula/module-names.js";
import type { FormulaSections } from "../formula/section.js";
import { squareRootData } from "../square-root-data.js";
import { type CompiledVectors, vectorData } from "../vectors/data.js";
import { printEach } from "../vectors/each.js";
import type { WasmModule } from "../wasm/assemble.js";
import { wasmData } from "../wasm/data.js";
import { borrowDeclarations } from "./borrow.js";
import { describeBigintApi } from "./descriptions.js";
import { bigintFormulaSections } from "./formulas.js";
import { printBigintVectors } from "./vectors.js";

/** What a module on `bigint` may have besides its hand-written functions. */
export interface BigintParts {
  /** The binaries of powers and inverses. */
  readonly wasm: WasmModule | undefined;
  readonly formulas: WithBinaries<ScheduledFormulas> | undefined;
  readonly vectors: CompiledVectors | undefined;
}

/** What the plain binary of a limb-count module needs, to have its table of constants worked out. */
const TABLE_HELPERS = [
  ...["contextTable", "startTable", "finishTable", "emptyTable", "negativeInverse", "centred"],
  ...["appendConstant", "appendDigits", "readConstant", "checkTable"],
];

/** What templates may read about the binaries, and the functions that choose between them and `bigint`. */
function enginesOf(wasm: WasmModule | undefined): TemplateData {
  const data = wasmData(wasm);
  return {
    ...data,
    tableHelpers: TABLE_HELPERS,
    engine: wasm ? data.engine : "createEngine(remainderOf)",
    power: wasm ? "fastestPower" : "hexPower",
    invert: data.invertsInWasm ? "fastestInverse" : "inverseOrZero",
  };
}

function templateData(spec: Spec, plan: Plan, { wasm, formulas, vectors }: BigintParts): TemplateData {
  const { modulus } = plan;
  const sized = modulus === undefined;
  const sqrt = squareRootData(modulus);
  const facts = {
    ...layoutData(plan),
    format: FORMAT_VERSION,
    command: commandFor(spec).join(" "),
    name: spec.name ?? (spec.kind === "fixed" ? spec.preset : undefined),
    onBigint: true,
    sized,
    montgomery: plan.reductions.includes("montgomery"),
    odd: sized || modulus % 2n === 1n,
    constants: sized ? undefined : namedConstants(plan, modulus),
    maxSmall: MAX_SMALL,
    sqrt,
    hasRootChain: wasm !== undefined && sqrt?.chain !== undefined,
    ...enginesOf(wasm),
    formulas,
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
export function printBigintModule(spec: Spec, plan: Plan, parts: BigintParts): EmittedModule {
  const { formulas, vectors } = parts;
  const data = templateData(spec, plan, parts);
  const text = (sections: FormulaSections | undefined, formulasOnVectors = ""): string =>
    render("bigint/module", {
      ...data,
      formulas: formulas && { ...formulas, code: "", runtime: "", ...sections },
      vectorsText: vectors && printBigintVectors({ ...data, formulasOnVectors }, vectors.lanes !== undefined),
    });
  const sections = formulas && bigintFormulaSections(formulas, plan.modulus as bigint, text(undefined));
  const each = formulas && vectors ? printEach(vectors, declaredNames(text(sections))) : "";
  return finishModule(spec, text(sections, each), "bigint/header", data, formulas?.formulas);
}
