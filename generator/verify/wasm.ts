import { kernelEntries } from "../kernels/index.js";
import { proveBoundsAdmitInputs } from "../proof/closure.js";
import { proveKernel } from "../proof/prove.js";
import { Violation } from "../proof/violation.js";
import type { Header } from "../read/header.js";
import type { ModuleText } from "../read/module-text.js";
import { embeddedBinary } from "../read/wasm/binary.js";
import { checkReleasedFactors } from "../read/wasm/factor.js";
import { readWasmHeader } from "../read/wasm/header.js";
import { liftWasm } from "../read/wasm/lift.js";
import { describeLimbs, type Findings, type VerifyOptions } from "./findings.js";

/** Proves the kernels of the embedded WebAssembly, if the module has any. */
export async function verifyWasm(
  text: ModuleText,
  header: Header,
  findings: Findings,
  options: VerifyOptions,
): Promise<void> {
  if (!text.variables.has("WASM_BINARY") && !text.functions.has("loadWasm")) return;
  const { lineOf } = header;
  const wasm = readWasmHeader(header);
  if (!wasm) throw new Violation("syntax", "the header does not describe the embedded WebAssembly");
  const { layout, digest } = wasm;
  const binary = embeddedBinary(text, digest);
  const entries = kernelEntries(layout);
  const program = await liftWasm(text, binary, layout, entries);
  findings.attempt("wasm", () => proveBoundsAdmitInputs(layout), lineOf("Wasm"));
  findings.attempt("wasm", () => checkReleasedFactors(text, layout));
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
