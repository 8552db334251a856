import { type KernelEntry, kernelEntries } from "../kernels/index.js";
import { contextTable } from "../plan/constants.js";
import { limbClaims } from "./arguments.js";
import { proveBoundsAdmitInputs } from "./closure.js";
import { CONTRACTS, isComplete } from "./contracts.js";
import { proveKernel } from "./prove.js";
import { checkCommentClaims } from "./read/comment-claims.js";
import { checkConstant, constantsIn } from "./read/constants.js";
import { type ClaimedLayout, type Header, readHeader } from "./read/header.js";
import { checkExports, kernelsIn, testedOnly } from "./read/inventory.js";
import { checkIsolation } from "./read/isolation.js";
import { ModuleText } from "./read/module-text.js";
import { checkMulSmall } from "./read/mul-small.js";
import { liftWasm } from "./read/wasm.js";
import { embeddedBinary } from "./read/wasm-binary.js";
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

  /** @param peak undefined if the proof failed, and 0 if the kernel only moves its inputs */
  kernel(name: string, layout: ClaimedLayout, { operation }: KernelEntry, peak: number | undefined): void {
    if (peak === undefined) {
      this.functions.push({ name, status: "failed" });
      return;
    }
    const contract = CONTRACTS[operation];
    this.functions.push({
      name,
      status: isComplete(contract) ? "proved" : "exact",
      largestIntermediate: peak || limbClaims(layout, contract).limbsIn,
      ...(operation === "mulSmallUnchecked" && { condition: "|k| ≤ MAX_SMALL" }),
    });
  }
}

function describeLimbs({ limbs, limbBits }: ClaimedLayout): string {
  return `${limbs} ${limbs === 1 ? "limb" : "limbs"} of ${limbBits} bits`;
}

function describe(layout: ClaimedLayout): string {
  const { modulus, bits, reductions } = layout;
  const size = modulus === undefined ? `any modulus below 2^${bits}` : `a ${bits}-bit modulus`;
  return `${size}; ${reductions.join(" and ")}; ${describeLimbs(layout)}`;
}

function verifyKernels(text: ModuleText, { layout, only }: Header, findings: Findings, options: VerifyOptions): void {
  // The two kinds of context share most kernels, and a proof of one of those holds for both.
  const peaks = new Map<string, number | undefined>();
  for (const [name, entry] of findings.attempt("module", () => kernelsIn(text, layout)) ?? []) {
    const contract = CONTRACTS[entry.operation];
    const key = [entry.routine, entry.operation, contract.reduces && entry.reduction].join();
    if (!peaks.has(key)) {
      options.onProgress?.(`proving the text: ${name}`);
      const prove = (): number => {
        const peak = proveKernel(text.lift(entry.routine), layout, entry);
        checkCommentClaims(text, entry.routine, layout, contract, peak);
        if (entry.operation === "mulSmallUnchecked") checkMulSmall(text);
        return peak;
      };
      peaks.set(key, findings.attempt(name, prove, text.lineOf(entry.routine)));
    }
    findings.kernel(name, layout, entry, peaks.get(key));
  }
  if (findings.failures.length > 0) return;
  findings.attempt("module", () => checkExports(text, layout, only));
  if (findings.failures.length === 0) findings.attempt("module", () => checkIsolation(text, layout));
}

async function verifyWasm(
  text: ModuleText,
  { wasm, lineOf }: Header,
  findings: Findings,
  options: VerifyOptions,
): Promise<void> {
  if (!text.variables.has("WASM_BINARY") && !text.functions.has("loadWasm")) return;
  if (!wasm) throw new Violation("syntax", "the header does not describe the embedded WebAssembly");
  const { layout, digest } = wasm;
  const binary = embeddedBinary(text, digest);
  const entries = kernelEntries(layout);
  const program = await liftWasm(text, binary, layout, entries);
  findings.attempt("wasm", () => proveBoundsAdmitInputs(layout), lineOf("Wasm"));
  const line = text.lineOf("WASM_BINARY");
  for (const entry of entries) {
    const name = `wasm.${entry.routine}`;
    options.onProgress?.(`proving the text: ${name}`);
    findings.kernel(
      name,
      layout,
      entry,
      findings.attempt(name, () => proveKernel(program, layout, entry), line),
    );
  }
  findings.functions.push({ name: "wasm.run", status: "tested" });
  if (layout.modulus === undefined)
    findings.assumptions.push(`the same for WebAssembly, with ${describeLimbs(layout)}`);
  findings.wasm.push(
    `the ${binary.length} embedded bytes have the SHA-256 that the header states, and import nothing`,
    "the kernels listed above were decoded from those bytes, and analysed for 64-bit integers",
    "the WASM_ constants that address its memory agree with those bytes",
    "the loop that calls them (run), with its table lookup and divsteps, is covered by the digest and by tests, not by the proof",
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
    findings.attempt("module", () => proveBoundsAdmitInputs(layout), header.lineOf("Element"));
    for (const name of constantsIn(text, layout)) {
      findings.attempt(
        name,
        () => {
          checkConstant(text, layout, name);
          findings.constants.push(name);
        },
        text.lineOf(name),
      );
    }
    verifyKernels(text, header, findings, options);
    if (layout.modulus === undefined) findings.assumptions.push(...contextTable(layout).map(({ meaning }) => meaning));
    await verifyWasm(text, header, findings, options).catch((error: unknown) =>
      findings.fail("wasm", error, text.lineOf("WASM_BINARY")),
    );
    const listed = new Set(findings.functions.map(({ name }) => name));
    for (const name of testedOnly(text, layout))
      if (!listed.has(name)) findings.functions.push({ name, status: "tested" });
  }
  const { subject, functions, constants, assumptions, wasm, failures } = findings;
  return { ok: failures.length === 0, subject, functions, constants, assumptions, wasm, failures };
}
