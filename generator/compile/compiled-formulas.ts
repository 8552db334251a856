import type { FormulaWasm } from "../emit/formula-wasm/binaries.js";

export type WithBinaries<Formulas extends ScheduledFormulas> = Formulas & { readonly wasm?: FormulaWasm | undefined };
