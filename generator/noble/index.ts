export { type BigintFieldOptions, bigintField } from "./bigint-field.js";
export { bigintPoints } from "./bigint-points.js";
export { type LimbField, type LimbFieldOptions, limbField } from "./limb-field.js";
export type { FieldModule } from "./module.js";
export type { CurveParams, CurvePoint, Field, PointConstructor } from "./types.js";
