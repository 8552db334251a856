import { checkHelpers } from "../../decompile/formula/helpers.js";
import type { Header } from "../../decompile/header.js";
import type { ModuleText } from "../../decompile/module-text.js";
import { contextTable } from "../../layout/constants.js";
import { longHost } from "../../layout/extensions/longs.js";
import { helperData } from "../../text/layout-data.js";
import { render } from "../../text/templates.js";
import type { Findings, VerifyOptions } from "../findings.js";
import { verifyLanes } from "../vectors/lanes.js";
import { verifyWasm } from "../wasm.js";

/** Proves the binaries of powers, inverses and vectors that a module on `bigint` embeds, if any. */
export async function verifyBigintBinaries(
  text: ModuleText,
  header: Header,
  findings: Findings,
  options: VerifyOptions,
): Promise<void> {
  const { layout } = header;
  if (layout.modulus === undefined && text.variables.has("WASM_PLAIN")) {
    findings.assumptions.push(...contextTable(layout).map(({ meaning }) => meaning));
  }
  if (text.variables.has("WASM_PLAIN") || text.variables.has("LANE_BINARY")) {
    findings.attempt("wasm", () => checkHelpers(text, render("wasm/longs", helperData(layout))));
  }
  await verifyWasm(text, { ...header, layout: longHost(layout) }, findings, options).catch((error: unknown) =>
    findings.fail("wasm", error, text.lineOf("WASM_BINARY")),
  );
  await verifyLanes(text, header, findings, options);
}
