import { isBigintModule } from "../decompile/bigint/header.js";
import { checkCommentClaims } from "../decompile/comment-claims.js";
import { checkConstant, constantsIn } from "../decompile/constants.js";
import { type ClaimedLayout, type Header, readHeader } from "../decompile/header.js";
import { checkExports, kernelsIn, testedOnly } from "../decompile/inventory.js";
import { checkIsolation } from "../decompile/isolation.js";
import { ModuleText } from "../decompile/module-text.js";
import { checkMulSmall } from "../decompile/mul-small.js";
import { checkNames } from "../decompile/names.js";
import { contextTable } from "../layout/constants.js";
import { proveBoundsAdmitInputs } from "../proof/closure.js";
import { CONTRACTS } from "../proof/contracts.js";
import { proveBoundsSuitDrivers } from "../proof/drivers.js";
import { proveKernel } from "../proof/prove.js";
import { verifyBigint } from "./bigint/verify.js";
import { verifyConversions } from "./conversions.js";
import { describeLimbs, Findings, type VerifyOptions } from "./findings.js";
import { verifyFormulas } from "./formulas.js";
import type { VerifyReport } from "./report.js";
import { verifyLanes } from "./vectors/lanes.js";
import { verifyWasm } from "./wasm.js";

function describe(layout: ClaimedLayout): string {
  const { modulus, bits, reductions } = layout;
  const size = modulus === undefined ? `any modulus below 2^${bits}` : `a ${bits}-bit modulus`;
  return `${size}; ${reductions.join(" and ")}; ${describeLimbs(layout)}`;
}

function verifyKernels(text: ModuleText, header: Header, findings: Findings, options: VerifyOptions): void {
  const { layout, only } = header;
  const kernels = findings.attempt("module", () => kernelsIn(text, layout)) ?? [];
  // The two kinds of context share most kernels, and a proof of one of those holds for both.
  const peaks = new Map<string, number | undefined>();
  for (const [name, entry] of kernels) {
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
  const routines = kernels.map(([, { routine }]) => routine);
  // Each of these checks counts on those before it.
  for (const check of [
    () => checkExports(text, layout, only),
    () => checkIsolation(text, layout),
    () => checkNames(text, routines),
    () => verifyConversions(text, header, findings),
  ]) {
    if (findings.failures.length === 0) findings.attempt("module", check);
  }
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
  if (isBigintModule(source)) return verifyBigint(source, options);
  const findings = new Findings();
  const header = findings.attempt("module", () => readHeader(source));
  const text = header && findings.attempt("module", () => new ModuleText(source));
  if (header && text) {
    const { layout } = header;
    findings.subject = describe(layout);
    for (const prove of [proveBoundsAdmitInputs, proveBoundsSuitDrivers]) {
      findings.attempt("module", () => prove(layout), header.lineOf("Element"));
    }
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
    await verifyFormulas(text, header, findings, options).catch((error: unknown) => findings.fail("formulas", error));
    verifyKernels(text, header, findings, options);
    if (layout.modulus === undefined) findings.assumptions.push(...contextTable(layout).map(({ meaning }) => meaning));
    await verifyWasm(text, header, findings, options).catch((error: unknown) =>
      findings.fail("wasm", error, text.lineOf("WASM_BINARY")),
    );
    await verifyLanes(text, header, findings, options);
    const listed = new Set(findings.functions.map(({ name }) => name));
    for (const name of testedOnly(text, layout))
      if (!listed.has(name)) findings.functions.push({ name, status: "tested" });
  }
  const { subject, functions, constants, assumptions, tableIsChecked, wasm, formulas, failures } = findings;
  const ok = failures.length === 0;
  return { ok, subject, functions, constants, assumptions, tableIsChecked, wasm, formulas, failures };
}
