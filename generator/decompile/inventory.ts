import { exportNameOf } from "../layout/formula-spelling.js";
import { type KernelEntry, kernelEntries, SINCE_FORMAT_2 } from "../layout/kernel-names.js";
import { CONTRACTS } from "../proof/contracts.js";
import { CONVERSIONS } from "../proof/conversions.js";
import { Violation } from "../proof/violation.js";
import { contextKernels, factoryOf } from "./bindings.js";
import { constantNames, publicConstants } from "./constants.js";
import { CONTEXT_BUILDER, contextMethods, handedOutKernels } from "./context.js";
import type { ClaimedLayout } from "./header.js";
import type { ModuleText } from "./module-text.js";
import { mulSmallIn } from "./mul-small.js";

/** The kernels that only drivers call. */
const INTERNAL: readonly string[] = [
  "mulSmallUnchecked",
  "canonical",
  "applyToGcd",
  "applyToInverse",
  "settleInverse",
  ...SINCE_FORMAT_2,
];

/** The kernels that a module has, by the name that users know them by. */
export function kernelsIn(text: ModuleText, layout: ClaimedLayout): [string, KernelEntry][] {
  const wrapped = mulSmallIn(text).length > 0;
  const publicName = ({ operation }: KernelEntry): string =>
    wrapped && operation === "mulSmallUnchecked" ? "mulSmall" : operation;
  if (layout.modulus === undefined) {
    const entries = layout.reductions.flatMap((reduction) => contextKernels(text, layout, reduction));
    return entries.map((entry) => [`${entry.reduction}.${publicName(entry)}`, entry]);
  }
  return kernelEntries(layout)
    .filter((entry) => text.declarationOf(entry.routine) ?? text.declarationOf(publicName(entry)))
    .map((entry) => [publicName(entry), entry]);
}

/** What users can reach and the proof does not cover: the other exports, and the other methods of a context. */
export function testedOnly(text: ModuleText, layout: ClaimedLayout): string[] {
  const constants = constantNames(layout);
  return [
    ...[...text.exported].filter((name) => !constants.includes(name) && !text.routines.has(name)).map(exportNameOf),
    ...contextMethods(text).flatMap((name) => (name === "mulSmall" ? [] : `context.${name}`)),
  ];
}

/** Checks, once the kernels are lifted, that none is missing, and that no export passes for a proved one. */
export function checkExports(text: ModuleText, layout: ClaimedLayout, only: readonly string[] | undefined): void {
  const sized = layout.modulus === undefined;
  const kernels = [...Object.keys(CONTRACTS).filter((name) => !INTERNAL.includes(name)), "mulSmall"];
  // Types are capitalised, and JavaScript output has none.
  const values = only?.filter((name) => !/^[A-Z][a-z]/.test(name));
  const conversions = Object.keys(CONVERSIONS);
  const functions = sized ? layout.reductions.map(factoryOf) : [...kernels, ...conversions];
  for (const name of values ?? [...functions, ...publicConstants(layout)]) {
    if (!text.exportedAs(name)) {
      throw new Violation(
        "syntax",
        `${name} is not exported, though the header's command asks for it`,
        text.lineOf(name),
      );
    }
  }
  if (sized && text.functions.has(CONTEXT_BUILDER)) {
    const methods = [...contextMethods(text), ...handedOutKernels(text)];
    const owed = kernelEntries(layout).flatMap(({ operation }) => (INTERNAL.includes(operation) ? [] : operation));
    const lost = [...owed, "mulSmall", ...conversions].find((name) => !methods.includes(name));
    if (lost) throw new Violation("shape", `a context has no ${lost}`, text.lineOf(CONTEXT_BUILDER));
  }
  for (const name of text.exported) {
    const isKernel = kernels.includes(name);
    if (isKernel ? sized : text.routines.has(name)) {
      const problem = isKernel ? "has the name of a kernel, and is none" : "is only proved for its callers here";
      throw new Violation("shape", `${name} is exported, but ${problem}`, text.lineOf(name));
    }
  }
}
