/** The part of `npm run test:engines` that runs on each engine. */
import { faultsOf } from "../modules/answers/answers.js";
import { checkField, type Expect } from "./check-field.js";
import { checkFormula, checkTiers } from "./check-tiers.js";
import { availableSets, compiledDuring, type InstructionSet, usesWide, withOnly } from "./instruction-sets.js";

/** Numbers are in decimal. */
export interface Subject {
  readonly path: string;
  /** A limb-count module is run on each of these. */
  readonly moduli: readonly string[];
  /** The binaries that it has. */
  readonly sets: readonly InstructionSet[];
  /** The example whose formula it has. */
  readonly example?: "poseidon" | "x25519";
  /** For a limb-count module. */
  readonly answers?: readonly { place: string; op: string; m: string; operands: string[]; want: string | null }[];
}

export interface Plan {
  readonly effort: number;
  readonly backend: "wasm" | "js";
  readonly forbidsEval: boolean;
  readonly modules: readonly Subject[];
}

export interface Findings {
  checks: number;
  failures: string[];
  /** What `instructions()` gave, anywhere. */
  used: string[];
}

function evalIsForbidden() {
  try {
    new Function("")();
    return false;
  } catch (error) {
    return error instanceof EvalError;
  }
}

function fieldsOf(module, m: bigint) {
  return "MAX_BITS" in module ? [module.createBarrett(m), ...(m % 2n ? [module.createMontgomery(m)] : [])] : [module];
}

function checkAnswers(module, { answers = [] }: Subject, expect: Expect) {
  for (const { place, op, m, operands, want } of answers) {
    const known = {
      place,
      op,
      m: BigInt(m),
      operands: operands.map(BigInt),
      want: want === null ? null : BigInt(want),
    };
    for (const F of fieldsOf(module, known.m)) expect(place, faultsOf(F, known).join("; "), "");
  }
}

export default async function checkModules(plan: Plan): Promise<Findings> {
  const findings: Findings = { checks: 0, failures: [], used: [] };
  const expectIn =
    (where: string): Expect =>
    (what, actual, expected) => {
      findings.checks++;
      if (typeof actual === typeof expected && String(actual) === String(expected)) return;
      findings.failures.push(`${where}: ${what} gave ${actual}, not ${expected}`);
    };
  expectIn("the engine")("whether eval is forbidden", evalIsForbidden(), plan.forbidsEval);

  /** A query string makes a new instance of a module, which makes its own choice. */
  async function check(subject: Subject, set: InstructionSet | "js") {
    const { path, moduli, sets, example } = subject;
    const module = await import(new URL(`../../${path}?${set}`, import.meta.url).href);
    if (example) {
      const compiled = await compiledDuring(() => checkFormula(example, module, expectIn(`${path} on ${set}`)));
      // A binary that failed its known answer would be followed by a plain one.
      expectIn(path)("whether every binary is wide", compiled.length > 0 && compiled.every(usesWide), set === "wide");
    }
    for (const m of moduli.map(BigInt)) {
      for (const F of fieldsOf(module, m)) {
        const expect = expectIn(`${path} on ${set}, ${F.REDUCTION}, ${F.BITS} bits`);
        if (sets.length > 0) {
          // A binary that failed its known answer would be passed over, and give no wrong result.
          const later = F.instructions().filter((name) => name !== "simd");
          expect("backend", F.backend(), plan.backend);
          expect("instructions", later, m % 2n === 1n && (set === "fma" || set === "wide") ? [set] : []);
          findings.used.push(...F.instructions());
        }
        checkField(F, m, set === "js" ? plan.effort : 0, expect);
        if (set !== "js" && F.BITS > 8) await checkTiers(F, m, expect);
      }
    }
    // The code that runs known answers needs Node's `Buffer`.
    if (set !== "js" && "Buffer" in globalThis) checkAnswers(module, subject, expectIn(`${path} on ${set}`));
  }

  const available = plan.backend === "wasm" ? availableSets() : [];
  for (const subject of plan.modules) {
    const sets = available.filter((set) => subject.sets.includes(set));
    if (sets.length === 0) await check(subject, "js");
    for (const set of sets) await withOnly(set, () => check(subject, set));
  }
  return { ...findings, used: [...new Set(findings.used)].sort() };
}
