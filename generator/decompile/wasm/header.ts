import { INT64 } from "../../ir/target.js";
import type { InstructionSet, WordLayout } from "../../layout/extensions/layout.js";
import { BOUNDS, boundsFrom, type ClaimedLayout, type Header, LIMBS, readReductions, readShape } from "../header.js";

/** What the header says about the embedded binary, if it describes one. */
export function readWasmHeader({ lines, layout }: Header): { layout: ClaimedLayout; digest: string } | undefined {
  if (!lines.lineOf("Wasm")) return undefined;
  const [reductions, ...figures] = lines.read("Wasm", `(.*); ${LIMBS}; ${BOUNDS}`);
  const Element = boundsFrom(figures.slice(2));
  const wasmLayout: ClaimedLayout = {
    ...layout,
    target: INT64,
    ...readShape(lines, "Wasm", figures, layout.bits),
    reductions: readReductions(lines, "Wasm", reductions, layout.modulus === undefined),
    bounds: { Element, Loose: Element, Wide: { limb: Element.limb, top: Element.limb } },
  };
  return { layout: wasmLayout, digest: lines.read("SHA-256", "([0-9a-f]{64})$")[0] ?? "" };
}

/** What the header says about the binary for an instruction set, if it describes one. */
export function readWordsHeader(
  { lines, layout: { bits, modulus } }: Header,
  set: InstructionSet,
): { layout: WordLayout; digest: string } | undefined {
  const key = `Wasm ${set}`;
  if (!lines.lineOf(key)) return undefined;
  const figures = lines.read(key, String.raw`${LIMBS}, (\d{1,2}) a step; ([0-9a-f]{64})$`);
  const [limbs = 0, limbBits = 0, block = 0] = figures.map(Number);
  const fits = limbs * limbBits >= bits && limbs <= 256 && limbBits >= 32 && limbBits <= 64;
  if (!fits || block < 1 || block > limbs || (block === 1) !== (limbBits === 64)) lines.reject(key, "is out of range");
  if (modulus !== undefined && modulus % 2n === 0n) lines.reject(key, "needs an odd modulus");
  return { layout: { set, bits, limbs, limbBits, block }, digest: figures[3] ?? "" };
}
