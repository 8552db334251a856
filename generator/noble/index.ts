export { type BigintFieldOptions, bigintField } from "./bigint-field.js";
export { type BigintPoint, bigintPoints } from "./bigint-points.js";
export { ED448_OPTIONS, ED25519_OPTIONS, type EddsaOptions } from "./eddsa.js";
export { type LimbField, type LimbFieldOptions, limbField } from "./limb-field.js";
export { limbPoly, type PolyFunctions } from "./limb-poly.js";
export type { FieldModule } from "./module.js";
export type { CurveParams, CurvePoint, Field, PointConstructor } from "./types.js";
