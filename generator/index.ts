export { type Explanation, explain, formatExplanation, type PlanExplanation } from "./explain.js";
export { type GeneratedModule, generate, generateTests, ProofError } from "./generate.js";
export { InputError } from "./input/errors.js";
export type { GenerateOptions } from "./input/options.js";
export { PRESETS } from "./input/presets.js";
export { type Failure, type FunctionReport, formatReport, type VerifyReport } from "./proof/report.js";
export { type VerifyOptions, verify } from "./proof/verify.js";
