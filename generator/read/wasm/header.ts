import { INT64 } from "../../ir/target.js";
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
