import { ts } from "ts-morph";
import { type KernelEntry, kernelEntries, type Operation } from "../kernels/index.js";
import { contextTable } from "../plan/constants.js";
import { proveBoundsAdmitInputs } from "./closure.js";
import { CONTRACTS, isComplete } from "./contracts.js";
import { proveKernel } from "./prove.js";
import { contextKernels } from "./read/bindings.js";
import { checkCommentClaims } from "./read/comment-claims.js";
import { checkConstant, constantsIn } from "./read/constants.js";
import { type ClaimedLayout, type Header, readHeader } from "./read/header.js";
import { checkIsolation } from "./read/isolation.js";
import { ModuleText } from "./read/module-text.js";
import { lineOf } from "./read/syntax.js";
import { embeddedBinary, liftWasm } from "./read/wasm.js";
import type { Failure, FunctionReport, VerifyReport } from "./report.js";
import { Violation } from "./violation.js";

export interface VerifyOptions {
  /** Only for the caller's own messages: the proof depends on the text alone. */
  readonly fileName?: string;
  readonly onProgress?: (step: string) => void;
}

/** The findings so far. */
class Findings {
  subject = "no proof was possible";
  readonly functions: FunctionReport[] = [];
  readonly constants: string[] = [];
  readonly assumptions: string[] = [];
  readonly wasm: string[] = [];
  readonly failures: Failure[] = [];

  /** Records why a check failed. Anything but a violation, or text nested past the stack, is passed on. */
  fail(name: string, error: unknown, line?: number): undefined {
    const tooDeep = error instanceof RangeError && /call stack/.test(error.message);
    const violation = tooDeep ? new Violation("syntax", "the text is nested too deeply") : error;
    if (!(violation instanceof Violation)) throw error;
    this.failures.push({
      name,
      property: violation.property,
      line: violation.line ?? line,
      message: violation.message,
    });
  }

  attempt<Result>(name: string, check: () => Result, line?: number): Result | undefined {
    try {
      return check();
    } catch (error) {
      return this.fail(name, error, line);
    }
  }

  kernel(name: string, operation: Operation, peak: number | undefined): void {
    const status = isComplete(CONTRACTS[operation]) ? "proved" : "exact";
    this.functions.push(peak === undefined ? { name, status: "failed" } : { name, status, largestIntermediate: peak });
  }
}

function describe({ modulus, bits, reductions, limbs, limbBits }: ClaimedLayout): string {
  const size = modulus === undefined ? `any modulus below 2^${bits}` : `a ${bits}-bit modulus`;
  return `${size}; ${reductions.join(" and ")}; ${limbs} ${limbs === 1 ? "limb" : "limbs"} of ${limbBits} bits`;
}

/** The kernels that a module has, by the name that the report gives them. */
function kernelsIn(text: ModuleText, layout: ClaimedLayout): [string, KernelEntry][] {
  if (layout.modulus === undefined) {
    const entries = layout.reductions.flatMap((reduction) => contextKernels(text, reduction));
    return entries.map((entry) => [`${entry.reduction}.${entry.operation}`, entry]);
  }
  const present = kernelEntries(layout).filter(
    ({ routine }) => text.functions.has(routine) || text.variables.has(routine),
  );
  return present.map((entry) => [entry.routine, entry]);
}

/** The functions that users call and that are no kernels: exports, and the other methods of a context. */
function testedOnly(text: ModuleText): string[] {
  const inner = text.functions.get("createContext")?.body?.statements.filter(ts.isFunctionDeclaration) ?? [];
  const returned = text.functions.get("createContext")?.body?.statements.at(-1)?.getText() ?? "";
  const methods = inner.flatMap(({ name }) =>
    name && new RegExp(`\\b${name.text}\\b`).test(returned) ? `context.${name.text}` : [],
  );
  return [
    ...[...text.functions.keys()].filter((name) => text.exported.has(name) && !text.routines.has(name)),
    ...methods,
  ];
}

function verifyKernels(text: ModuleText, layout: ClaimedLayout, findings: Findings, options: VerifyOptions): void {
  // The two kinds of context share most kernels, and a proof of one of those holds for both.
  const peaks = new Map<string, number | undefined>();
  for (const [name, entry] of findings.attempt("module", () => kernelsIn(text, layout)) ?? []) {
    const contract = CONTRACTS[entry.operation];
    const key = [entry.routine, entry.operation, contract.reduces && entry.reduction].join();
    if (!peaks.has(key)) {
      options.onProgress?.(`proving the text: ${name}`);
      const declaration = text.functions.get(entry.routine) ?? text.variables.get(entry.routine)?.declaration;
      const prove = (): number => {
        const peak = proveKernel(text.lift(entry.routine), layout, entry);
        checkCommentClaims(text.commentOf(entry.routine), layout, contract, peak);
        return peak;
      };
      peaks.set(key, findings.attempt(name, prove, declaration && lineOf(declaration)));
    }
    findings.kernel(name, entry.operation, peaks.get(key));
  }
}

async function verifyWasm(
  text: ModuleText,
  { wasm }: Header,
  findings: Findings,
  options: VerifyOptions,
): Promise<void> {
  if (!text.variables.has("WASM_BINARY") && !text.functions.has("loadWasm")) return;
  if (!wasm) throw new Violation("syntax", "the header does not describe the embedded WebAssembly");
  const { layout, digest } = wasm;
  const binary = embeddedBinary(text, digest);
  const entries = kernelEntries(layout);
  const program = await liftWasm(
    text,
    binary,
    layout,
    entries.map(({ routine }) => routine),
  );
  proveBoundsAdmitInputs(layout);
  const line = lineOf(text.initializerOf("WASM_BINARY") as ts.Node);
  for (const entry of entries) {
    const name = `wasm.${entry.routine}`;
    options.onProgress?.(`proving the text: ${name}`);
    findings.kernel(
      name,
      entry.operation,
      findings.attempt(name, () => proveKernel(program, layout, entry), line),
    );
  }
  findings.functions.push({ name: "wasm.run", status: "tested" });
  if (layout.modulus === undefined)
    findings.assumptions.push(`the same for WebAssembly, with ${layout.limbs} limbs of ${layout.limbBits} bits`);
  findings.wasm.push(
    `the ${binary.length} embedded bytes have the SHA-256 that the header states, and import nothing`,
    "the kernels listed above were decoded from those bytes, and analysed for 64-bit integers",
    "the loop that calls them (run) and its table lookup are covered by the digest and by tests, not by the proof",
  );
}

/**
 * Proves the kernels of a generated module from its text, without running it.
 * @throws InputError if the text is no generated module
 * @example
 * const report = await verify(await readFile("field.ts", "utf8"));
 * if (!report.ok) console.error(formatReport(report, "field.ts"));
 */
export async function verify(source: string, options: VerifyOptions = {}): Promise<VerifyReport> {
  if (typeof source !== "string") throw new TypeError("source must be the text of a module, as a string");
  const findings = new Findings();
  const header = findings.attempt("module", () => readHeader(source));
  const text = header && findings.attempt("module", () => new ModuleText(source));
  if (header && text) {
    const { layout } = header;
    findings.subject = describe(layout);
    findings.attempt("module", () => proveBoundsAdmitInputs(layout));
    for (const name of constantsIn(text, layout)) {
      findings.attempt(name, () => {
        checkConstant(text, layout, name);
        findings.constants.push(name);
      });
    }
    verifyKernels(text, layout, findings, options);
    if (findings.failures.length === 0) findings.attempt("module", () => checkIsolation(text));
    if (layout.modulus === undefined) findings.assumptions.push(...contextTable(layout).map(({ meaning }) => meaning));
    await verifyWasm(text, header, findings, options).catch((error: unknown) => findings.fail("wasm", error));
    const listed = new Set(findings.functions.map(({ name }) => name));
    for (const name of testedOnly(text)) if (!listed.has(name)) findings.functions.push({ name, status: "tested" });
  }
  const { subject, functions, constants, assumptions, wasm, failures } = findings;
  return { ok: failures.length === 0, subject, functions, constants, assumptions, wasm, failures };
}
