import { blaming, InputError, OptionError } from "../common/errors.js";
import { didYouMean, quoted } from "../common/suggest.js";
import { flagOf } from "../spec/flags.js";
import { presetEqualTo } from "../spec/presets.js";
import {
  type FixedSpec,
  type Language,
  MAX_MODULUS_BITS,
  type ModuleTarget,
  type Reduction,
  type SizedSpec,
  type Spec,
} from "../spec/spec.js";
import { spellNumber } from "../spec/spelling.js";
import { SIZE_LIMIT } from "./limits.js";
import {
  choiceValue,
  formulasValue,
  integerValue,
  modulusValue,
  nameValue,
  onlyValue,
  shown,
  switchValue,
} from "./option-values.js";

/** What to generate. Give exactly one of `modulus`, `limbs` and `bits`. */
export interface GenerateOptions {
  /** The modulus: a `bigint`, an exact number, or text (a preset name, a number, an expression, PEM or JWK). */
  readonly modulus?: bigint | number | string | undefined;
  /** Generate for a modulus that comes at run time and fits this many limbs. */
  readonly limbs?: number | undefined;
  /** Generate for a modulus that comes at run time and has at most this many bits. */
  readonly bits?: number | undefined;
  /** The reduction for a fixed modulus. The default is "auto". */
  readonly reduction?: Reduction | "auto" | undefined;
  /** The limb width. By default the planner chooses it. */
  readonly limbBits?: number | undefined;
  /** A label for the header. */
  readonly name?: string | undefined;
  /** Keep only these exports, and what they need. */
  readonly only?: readonly string[] | undefined;
  /** "limbs" (the default), or "bigint" for a small module with no limb kernels: the same exports, none in constant time. */
  readonly target?: ModuleTarget | undefined;
  /** Run powers, formulas and vectors as embedded WebAssembly where there is some, and on `target` elsewhere. */
  readonly wasm?: boolean | undefined;
  /** The path of a TypeScript file of functions on `bigint`, to compile into the module. Needs `modulus`. */
  readonly formulas?: string | undefined;
  /** Add the functions on whole vectors of residues, and the NTT. Needs `modulus`. */
  readonly vectors?: boolean | undefined;
  /** "ts" (the default), or JavaScript with separate declarations: "js" for an ES module, "cjs" for CommonJS. */
  readonly language?: Language | undefined;
}

/** `onProgress` belongs to the run and not to the module: it is accepted here and left out of the Spec. */
const OPTION_NAMES = [
  "modulus",
  "limbs",
  "bits",
  "reduction",
  "limbBits",
  "name",
  "only",
  "target",
  "wasm",
  "formulas",
  "vectors",
  "language",
  "onProgress",
];
const MAX_LIMB_BITS = 64;

function checkShape(options: GenerateOptions): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    const what = typeof options === "string" ? "a string" : shown(options);
    throw new InputError(`The options must be an object, not ${what}.`, 'For example: { modulus: "2^255 - 19" }.');
  }
  for (const [key, value] of Object.entries(options)) {
    if (!OPTION_NAMES.includes(key)) {
      const hint = didYouMean(key, OPTION_NAMES) ?? `The options are ${OPTION_NAMES.join(", ")}.`;
      throw new OptionError(key, `There is no option ${quoted(key)}.`, hint);
    }
    if (key === "onProgress" && value !== undefined && typeof value !== "function") {
      throw new OptionError(key, `onProgress must be a function, not ${shown(value)}.`);
    }
  }
  const [first, second] = (["modulus", "limbs", "bits"] as const).filter((key) => options[key] !== undefined);
  if (first === undefined) {
    throw new InputError(
      "No modulus was given.",
      "Give a modulus, or --limbs or --bits for one that comes at run time.",
    );
  }
  if (second !== undefined) {
    throw new OptionError(
      second,
      `${first === "modulus" ? "A modulus" : flagOf(first)} and ${flagOf(second)} cannot be used together.`,
      "Give a modulus when it is known now, or one of --limbs and --bits when it comes at run time.",
    );
  }
}

function fixedPart(
  options: GenerateOptions,
  folder: string,
): Pick<FixedSpec, "kind" | "modulus" | "preset" | "reduction" | "formulas"> {
  const reduction = choiceValue("reduction", options.reduction, ["auto", "montgomery", "barrett", "solinas"]) ?? "auto";
  const modulus = blaming("modulus", () => modulusValue(options.modulus));
  if (reduction === "montgomery" && modulus % 2n === 0n) {
    const spelling = spellNumber(modulus);
    throw new OptionError(
      "reduction",
      `Montgomery reduction needs an odd modulus, and ${spelling.length <= 70 ? spelling : "this one"} is even.`,
      "Use --reduction barrett, or leave --reduction out.",
    );
  }
  const formulas = blaming("formulas", () => formulasValue(options.formulas, folder));
  return { kind: "fixed", modulus, preset: presetEqualTo(modulus)?.name, reduction, formulas };
}

function sizedPart(options: GenerateOptions): Pick<SizedSpec, "kind" | "limbs" | "bits"> {
  if (options.reduction !== undefined) {
    throw new OptionError(
      "reduction",
      "--reduction does not go with --limbs or --bits: such a module holds both Montgomery and Barrett.",
      "Leave --reduction out, and call createMontgomery(m) or createBarrett(m).",
    );
  }
  const fixedOnly = options.formulas !== undefined ? "formulas" : options.vectors === true && "vectors";
  if (fixedOnly) {
    throw new OptionError(
      fixedOnly,
      `${flagOf(fixedOnly)} does not go with --limbs or --bits: it needs a modulus that is known now.`,
      `Give the modulus, or leave ${flagOf(fixedOnly)} out.`,
    );
  }
  for (const option of ["limbs", "bits"] as const) {
    const size = options[option];
    if (typeof size === "number" && size > MAX_MODULUS_BITS) {
      throw new OptionError(
        option,
        `${flagOf(option)} ${size} is past ${SIZE_LIMIT}.`,
        `The largest module is --bits ${MAX_MODULUS_BITS}.`,
      );
    }
  }
  return {
    kind: "sized",
    limbs: integerValue("limbs", options.limbs, 1, MAX_MODULUS_BITS),
    bits: integerValue("bits", options.bits, 2, MAX_MODULUS_BITS),
  };
}

/**
 * Validates options, types included, and reads the formulas, whose path is relative to `folder`.
 * Throws an InputError that names the cause and the fix.
 */
export function toSpec(options: GenerateOptions, folder = "."): Spec {
  checkShape(options);
  return {
    ...(options.modulus === undefined ? sizedPart(options) : fixedPart(options, folder)),
    name: nameValue(options.name),
    limbBits: integerValue("limbBits", options.limbBits, 1, MAX_LIMB_BITS, "Leave it out to get the best width."),
    only: onlyValue(options.only),
    target: choiceValue("target", options.target, ["limbs", "bigint"]) ?? "limbs",
    wasm: switchValue("wasm", options.wasm),
    vectors: switchValue("vectors", options.vectors),
    language: choiceValue("language", options.language, ["ts", "js", "cjs"]) ?? "ts",
  };
}

export { commandFor } from "../spec/command.js";
export { describeModulus, spellNumber } from "../spec/spelling.js";
