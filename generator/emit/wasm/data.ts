import { hasDivsteps } from "../../plan/inversion.js";
import { layoutData } from "../layout-data.js";
import type { TemplateData } from "../templates.js";
import type { WasmModule } from "./assemble.js";

/** What templates may read about a module's WebAssembly, or about its having none. */
export function wasmData(wasm: WasmModule | undefined): TemplateData {
  return {
    invertsInWasm: wasm !== undefined && hasDivsteps(wasm.plan),
    engine: wasm ? "currentEngine()" : "ENGINE",
    wasm: wasm && { ...wasm, ...layoutData(wasm.plan), factor: wasm.entryFactor },
  };
}
