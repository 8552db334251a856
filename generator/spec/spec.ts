import type { FormulaSources } from "./formula-sources.js";

/** The largest modulus, in bits, that a module can be generated for. */
export const MAX_MODULUS_BITS = 16_384;

export type Reduction = "montgomery" | "barrett" | "solinas";

/** TypeScript, or JavaScript as an ES module or as CommonJS. */
export type Language = "ts" | "js" | "cjs";

/** What a module computes on. */
export type ModuleTarget = "limbs" | "bigint";

interface CommonSpec {
  /** A label for the header: one line of letters, digits and `._+-` or spaces. */
  readonly name: string | undefined;
  /** The limb width, when the user chose one. */
  readonly limbBits: number | undefined;
  /** The exports to keep, when the user chose some. */
  readonly only: readonly string[] | undefined;
  readonly target: ModuleTarget;
  readonly wasm: boolean;
  /** Whether the module has the functions on whole vectors. Never true of a sized one. */
  readonly vectors: boolean;
  readonly language: Language;
}

/** A module for one modulus, known now. */
export interface FixedSpec extends CommonSpec {
  readonly kind: "fixed";
  readonly modulus: bigint;
  /** The preset whose value equals the modulus. It labels the module and never steers the plan. */
  readonly preset: string | undefined;
  readonly reduction: Reduction | "auto";
  /** The files of the formulas to compile into the module, when the user gave some. */
  readonly formulas: FormulaSources | undefined;
}

/** A module for every modulus up to a size. Exactly one of `limbs` and `bits` is set. */
export interface SizedSpec extends CommonSpec {
  readonly kind: "sized";
  readonly limbs: number | undefined;
  readonly bits: number | undefined;
}

/** A validated request for one module. */
export type Spec = FixedSpec | SizedSpec;
