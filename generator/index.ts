export { InputError } from "./common/errors.js";
export { type Explanation, explain, formatExplanation, type PlanExplanation } from "./explain/explain.js";
export type { FormulaCounts, FormulaExplanation } from "./explain/formulas.js";
export { type GeneratedModule, generate, generateTests, ProofError } from "./generate.js";
export type { GenerateOptions } from "./input/options.js";
export { PRESETS } from "./spec/presets.js";
export type { VerifyOptions } from "./verify/findings.js";
export { type Failure, type FunctionReport, formatReport, type VerifyReport } from "./verify/report.js";
export { verify } from "./verify/verify.js";
