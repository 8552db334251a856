export { BarrettContext } from "./barrett.js";
export type { LayoutOptions } from "./layout.js";
export { MontgomeryContext } from "./montgomery.js";
export type { Term } from "./power.js";
