/** The part of `npm run test:engines` that runs on each engine. */
import { checkField, type Expect } from "./check-field.js";

export interface Plan {
  readonly effort: number;
  readonly backend: "wasm" | "js";
  readonly forbidsEval: boolean;
  /** A limb-count module is run on each of its moduli. They are in decimal. */
  readonly modules: readonly { path: string; moduli: string[]; wasm: boolean }[];
}

export interface Findings {
  checks: number;
  failures: string[];
}

function evalIsForbidden() {
  try {
    new Function("")();
    return false;
  } catch (error) {
    return error instanceof EvalError;
  }
}

export default async function checkModules(plan: Plan): Promise<Findings> {
  const findings: Findings = { checks: 0, failures: [] };
  const expectIn =
    (where: string): Expect =>
    (what, actual, expected) => {
      findings.checks++;
      if (typeof actual === typeof expected && String(actual) === String(expected)) return;
      findings.failures.push(`${where}: ${what} gave ${actual}, not ${expected}`);
    };
  expectIn("the engine")("whether eval is forbidden", evalIsForbidden(), plan.forbidsEval);
  for (const { path, moduli, wasm } of plan.modules) {
    const module = await import(new URL(`../../${path}`, import.meta.url).href);
    for (const m of moduli.map(BigInt)) {
      const fields =
        "MAX_BITS" in module ? [module.createBarrett(m), ...(m % 2n ? [module.createMontgomery(m)] : [])] : [module];
      for (const F of fields) {
        const expect = expectIn(`${path}, ${F.REDUCTION}, ${F.BITS} bits`);
        if (wasm) expect("backend", F.backend(), plan.backend);
        checkField(F, m, plan.effort, expect);
      }
    }
  }
  return findings;
}
