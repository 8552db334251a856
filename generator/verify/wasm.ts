import type { Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import { embeddedBinary, listingOf } from "../decompile/wasm/binary.js";
import { Descriptor } from "../decompile/wasm/descriptor.js";
import { checkReleasedFactors, releasedFigures } from "../decompile/wasm/format-1.js";
import { readWasmHeader } from "../decompile/wasm/header.js";
import { liftWasm } from "../decompile/wasm/lift.js";
import { kernelEntries } from "../layout/kernel-names.js";
import { proveBoundsAdmitInputs } from "../proof/closure.js";
import { proveKernel } from "../proof/prove.js";
import { Violation } from "../proof/violation.js";
import { describeLimbs, type Findings, type VerifyOptions } from "./findings.js";
import { verifyInstructionSet, verifyPlainCrossings, type WasmRun } from "./wasm-binaries.js";

async function verifyPlain(run: WasmRun): Promise<void> {
  const { text, header, findings, options } = run;
  if (!text.variables.has("WASM_BINARY") && !text.variables.has("WASM_PLAIN") && !text.functions.has("loadWasm"))
    return;
  const wasm = readWasmHeader(header);
  if (!wasm) throw new Violation("syntax", "the header does not describe the embedded WebAssembly");
  const { layout, digest } = wasm;
  const binary = embeddedBinary(text, digest);
  const listing = await listingOf(binary);
  const descriptor = header.format === 1 ? undefined : new Descriptor(text, "WASM_PLAIN", "WASM_BINARY");
  const entries = kernelEntries(layout);
  const program = liftWasm(descriptor?.figure ?? releasedFigures(text), listing, layout, entries);
  findings.attempt("wasm", () => proveBoundsAdmitInputs(layout), header.lineOf("Wasm"));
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
  if (descriptor) verifyPlainCrossings(run, descriptor, listing, layout);
  else findings.attempt("wasm", () => checkReleasedFactors(text, layout));
  findings.functions.push({ name: "wasm.run", status: "tested" });
  if (layout.modulus === undefined)
    findings.assumptions.push(`the same for WebAssembly, with ${describeLimbs(layout)}`);
  findings.wasm.push(
    `the ${binary.length} embedded bytes have the SHA-256 that the header states, and import nothing`,
    "the kernels listed above were decoded from those bytes, and analysed for 64-bit integers",
    "the constants that address its memory agree with those bytes",
    "the loop that calls them (run), with its table lookup and divsteps, is covered by the digest and by tests, not by the proof",
  );
}

/** Proves the kernels of each embedded binary, if the module has any. */
export async function verifyWasm(
  text: ModuleText,
  header: Header,
  findings: Findings,
  options: VerifyOptions,
): Promise<void> {
  const run = { text, header, findings, options };
  await verifyPlain(run);
  for (const set of ["wide", "fma"] as const) {
    await verifyInstructionSet(run, set).catch((error: unknown) =>
      findings.fail(`wasm.${set}`, error, text.lineOf(`WASM_${set.toUpperCase()}_BINARY`)),
    );
  }
}
