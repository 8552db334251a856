export type { WithBinaries } from "../../compile/compiled-formulas.js";
export { withBinaries } from "../../compile/with-binaries.js";
