import { readSum } from "../../decompile/formula/sum-spelling.js";
import type { Header } from "../../decompile/header.js";
import type { ModuleText } from "../../decompile/module-text.js";
import { embeddedLanes, LANE_BINARY, listLanes, rejectLanes } from "../../decompile/vectors/binary.js";
import { readLaneHeader, readRegisters } from "../../decompile/vectors/layout.js";
import { liftSweep, sweptLines } from "../../decompile/vectors/sweep.js";
import type { Sum } from "../../formula/sum.js";
import { sumOperation } from "../../layout/vectors/formulas.js";
import { ENTRY_OPERATIONS, TRANSFORM_OPERATIONS } from "../../layout/vectors/operations.js";
import { TRANSPOSE_OPERANDS, transposeLines } from "../../layout/vectors/sweep.js";
import { proveLaneBounds, proveLaneKernel } from "../../proof/vectors/prove.js";
import type { Findings, VerifyOptions } from "../findings.js";
import { verifyLaneFormulas } from "./each.js";

async function proveLanes(text: ModuleText, header: Header, findings: Findings, options: VerifyOptions): Promise<void> {
  const { layout, digest } = readLaneHeader(header);
  proveLaneBounds(layout);
  const binary = embeddedLanes(text, digest);
  const { functions, data } = await listLanes(binary);
  const registers = readRegisters(text, layout, data);
  const fixed = [...ENTRY_OPERATIONS, ...TRANSFORM_OPERATIONS];
  for (const { name } of text.declarationOf("transformPass") ? [...fixed, { name: "transpose" }] : ENTRY_OPERATIONS) {
    if (!functions.some((sweep) => sweep.name === name)) rejectLanes(`${name} is not exported`);
  }

  const sums = new Map<string, Sum>();
  for (const sweep of functions) {
    if (sweep.name === "transpose") {
      const lines = sweptLines(sweep, TRANSPOSE_OPERANDS, registers);
      if (lines.join() !== transposeLines(layout.limbs).join()) rejectLanes("transpose is not the known transposition");
      continue;
    }
    const name = `lanes.${sweep.name}`;
    options.onProgress?.(`proving the text: ${name}`);
    const known = fixed.find((operation) => operation.name === sweep.name);
    const sum = known ? undefined : readSum(sweep.name);
    if (sum) sums.set(sweep.name, sum);
    const prove = (): number => {
      const operation = known ?? (sum && sumOperation(sum));
      if (!operation) rejectLanes(`${sweep.name} is no operation`);
      return proveLaneKernel(layout, operation, liftSweep(sweep, operation.parameters.length, registers), data);
    };
    const peak = findings.attempt(name, prove, text.lineOf(LANE_BINARY));
    findings.functions.push(
      peak === undefined ? { name, status: "failed" } : { name, status: "proved", largestIntermediate: peak },
    );
  }
  verifyLaneFormulas(text, header, sums, findings);
  findings.wasm.push(
    `the ${binary.length} embedded bytes for vectors have the SHA-256 that the header states, and import nothing`,
    "the lanes kernels were decoded from those bytes and proved on each of four lanes, inside loops of the known form",
    "the JavaScript that calls them (copies, conversions, twiddle factors, the order of butterflies) is only tested",
  );
}

/** Proves the lane kernels of a module's vectors, if it has any. */
export async function verifyLanes(
  text: ModuleText,
  header: Header,
  findings: Findings,
  options: VerifyOptions,
): Promise<void> {
  if (!text.declarationOf(LANE_BINARY) && !text.declarationOf("createLaneEngine")) return;
  await proveLanes(text, header, findings, options).catch((error: unknown) =>
    findings.fail("lanes", error, text.lineOf(LANE_BINARY)),
  );
}
