import { powerOfTwo, roundingConstant } from "../ir/target.js";
import { MONTGOMERY_SPARE_BITS, namedConstants } from "../layout/constants.js";
import { MAX_SMALL, type Plan } from "../layout/plan.js";
import { CONTRACTS } from "../proof/contracts.js";
import type { ProvedProgram } from "../proof/prove.js";
import { commandFor } from "../spec/command.js";
import { FORMAT_VERSION } from "../spec/format.js";
import type { Spec } from "../spec/spec.js";
import { LINE_WIDTH, wrapWords } from "../text/format.js";
import { layoutData } from "../text/layout-data.js";
import { describeApi, render, type TemplateData } from "../text/templates.js";
import { type EmittedModule, finishModule } from "./finish.js";
import { declaredNames } from "./formula/module-names.js";
import { type AssembledFormulas, type FormulaSections, printFormulas } from "./formula/section.js";
import { printProgram } from "./kernels.js";
import { squareRootData } from "./square-root-data.js";
import { type CompiledVectors, vectorData } from "./vectors/data.js";
import { printEach } from "./vectors/each.js";
import type { WasmModule } from "./wasm/assemble.js";
import { wasmData } from "./wasm/data.js";

/** What every template may read. */
function templateData(spec: Spec, plan: Plan, { wasm, formulas, vectors }: ModuleParts): TemplateData {
  const { modulus } = plan;
  const sized = modulus === undefined;
  const montgomery = plan.reductions.includes("montgomery");
  const data = {
    ...layoutData(plan),
    format: FORMAT_VERSION,
    command: commandFor(spec).join(" "),
    name: spec.name ?? (spec.kind === "fixed" ? spec.preset : undefined),
    sized,
    montgomery,
    odd: sized || modulus % 2n === 1n,
    even: sized || modulus % 2n === 0n,
    constants: sized ? undefined : namedConstants(plan, modulus),
    packedLength: Math.ceil(plan.limbs / 2),
    packingUnit: powerOfTwo(plan.limbBits + 1),
    packingRound: `0x${BigInt(roundingConstant(plan.limbBits + 1)).toString(16)}`,
    maxSmall: MAX_SMALL,
    foldSpareBits: MONTGOMERY_SPARE_BITS,
    sqrt: squareRootData(modulus),
    ...wasmData(wasm),
    formulas,
    vectors: vectors && vectorData(plan, vectors),
  };
  return { ...data, api: describeApi(data) };
}

/** What a module may have besides its kernels and their drivers. */
export interface ModuleParts {
  readonly wasm: WasmModule | undefined;
  readonly formulas: AssembledFormulas | undefined;
  readonly vectors: CompiledVectors | undefined;
}

/** The text of a module. */
export function emitModule(spec: Spec, proved: ProvedProgram, parts: ModuleParts): EmittedModule {
  const { formulas, vectors } = parts;
  const data = templateData(spec, proved.plan, parts);
  const api = data.api as ReturnType<typeof describeApi>;
  const methods = [...api.values()].filter(({ signature }) => signature !== "");
  const names = methods.map(({ name }) => name);
  const kernels = names.filter((name) => name in CONTRACTS);
  const frame = {
    ...data,
    methods,
    kernelMethods: wrapWords(
      kernels.map((name) => `| "${name}"`),
      LINE_WIDTH - 2,
    ),
    ownMethods: wrapWords(
      names.filter((name) => !kernels.includes(name)).map((name) => `${name},`),
      LINE_WIDTH - 4,
    ),
    program: printProgram({ ...proved, program: formulas?.program ?? proved.program }, api),
  };
  const text = (sections: FormulaSections | undefined, formulasOnVectors = ""): string =>
    render(spec.kind === "sized" ? "sized-module" : "fixed-module", {
      ...frame,
      formulas: sections,
      formulasOnVectors,
    });
  const namesBeside = (sections: FormulaSections | undefined): string[] => [
    ...declaredNames(text(sections)),
    ...Object.keys(CONTRACTS),
  ];
  const sections = formulas && printFormulas(formulas, text(undefined));
  const whole = text(sections, vectors && sections && printEach(vectors, namesBeside(sections)));
  return finishModule(spec, whole, "header", data, formulas?.formulas);
}
