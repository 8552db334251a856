import { modPow, twoTo } from "../../common/integers.js";
import { at } from "../../ir/at.js";
import { pack } from "../../ir/wasm/packing.js";
import { leavingCounts, plainCrossings, wordCrossings } from "../../layout/extensions/crossings.js";
import { leavingDigits } from "../../layout/extensions/numbers.js";
import type { Plan } from "../../layout/plan.js";
import { layoutData } from "../../text/layout-data.js";
import type { TemplateData } from "../../text/templates.js";
import type { WasmModule } from "./assemble.js";
import { base64Lines } from "./driver.js";

const SETS = {
  wide: { instructions: '"wide"', probe: "hasWideArithmetic", summary: "wide arithmetic" },
  fma: { instructions: '"simd", "fma"', probe: "hasFusedMultiplyAdd", summary: "fused multiply-add" },
};

/** R′² / R mod m, where R is the JavaScript kernels' and R′ = 2^bits a binary's. */
function entryFactor({ modulus, reductions, limbs, limbBits }: Plan, bits: number): bigint | undefined {
  if (modulus === undefined) return undefined;
  const halvings = reductions.includes("montgomery") ? limbs * limbBits : 0;
  return (twoTo(2 * bits) * modPow((modulus + 1n) / 2n, BigInt(halvings), modulus)) % modulus;
}

function embeddedData(wasm: WasmModule): TemplateData {
  const { plan, host, words, plain, plainLeads } = wasm;
  const sets = words.map((layout, index) => ({
    ...at(wasm.binaries, index),
    ...layout,
    ...SETS[layout.set],
    ...leavingCounts(wordCrossings(host, layout)),
    name: `WASM_${layout.set.toUpperCase()}`,
    bytes: `WASM_${layout.set.toUpperCase()}_BINARY`,
    key: `Wasm ${layout.set}:`.padEnd(11),
    factor: entryFactor(host, layout.limbs * layout.limbBits),
  }));
  const binaries = [
    ...sets,
    {
      ...plain,
      ...leavingCounts(plainCrossings(host, plan)),
      instructions: plan.tile === undefined ? "" : '"simd"',
      probe: "hasWebAssembly",
      summary: "64-bit integers",
      name: "WASM_PLAIN",
      bytes: "WASM_BINARY",
      block: 0,
      factor: entryFactor(host, plan.reductions.includes("montgomery") ? plan.limbs * plan.limbBits : 0),
    },
  ];
  // A limb-count module with tiles is the largest kind, and its three binaries would add two thirds to it.
  const packed = host.modulus === undefined && plan.tile !== undefined;
  const packedLines = (lines: readonly string[]): string[] =>
    base64Lines(pack(Buffer.from(lines.join("").replaceAll('"', ""), "base64")));
  const names = (list: readonly { name: string }[]): string => list.map(({ name }) => name).join(", ");
  return {
    ...layoutData(plan),
    digest: plain.digest,
    sets,
    hasWide: words.some(({ set }) => set === "wide"),
    packed,
    binaries: binaries.map((binary) => (packed ? { ...binary, base64: packedLines(binary.base64) } : binary)),
    forPowers: names(binaries.slice(plainLeads ? -1 : 0)),
    forInverses: names(binaries.filter(({ gcd }) => gcd)),
    leavingDigits: leavingDigits(host).count,
  };
}

/** What templates may read about a module's WebAssembly, or about its having none. */
export function wasmData(wasm: WasmModule | undefined): TemplateData {
  return {
    invertsInWasm: wasm !== undefined && [wasm.plain, ...wasm.binaries].some(({ gcd }) => gcd),
    engine: wasm ? "currentEngine()" : "ENGINE",
    wasm: wasm && embeddedData(wasm),
  };
}
