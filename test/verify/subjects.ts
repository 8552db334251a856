import { generate } from "../../generator/index.js";

/** The exports that are proved. */
export const KERNELS =
  "mul sqr add sub neg copy equals isZero mulWide sqrWide reduce addLoose subLoose select swap mulSmall".split(" ");

/** The exports that are proved from those and from the kernels of the conversions. */
export const CONVERSIONS = "fromRaw toRaw fromBigInt toBigInt fromBytesBE fromBytesLE toBytesBE toBytesLE".split(" ");

const TILED_ODD = 2n ** 190n - 3n ** 100n;

/** Every reduction, as one function a kernel and as tiles. Narrow limbs reach the tiled sizes with little text. */
export const FIXED = {
  Montgomery: { modulus: 3n ** 55n + 2n, reduction: "montgomery" },
  "Barrett, odd": { modulus: 3n ** 40n + 2n, reduction: "barrett" },
  "Barrett, even": { modulus: 10n ** 20n, reduction: "barrett" },
  "Barrett, power of two": { modulus: 2n ** 64n, reduction: "barrett" },
  Solinas: { modulus: 2n ** 96n - 17n, reduction: "solinas" },
  "tiled Montgomery": { modulus: TILED_ODD + 2n, reduction: "montgomery", limbBits: 8 },
  "tiled Barrett": { modulus: TILED_ODD + 1n, reduction: "barrett", limbBits: 8 },
  "tiled Solinas": { modulus: 2n ** 290n - 47n, reduction: "solinas", limbBits: 12 },
};

export const SIZED = {
  "one limb": { limbs: 1 },
  "three limbs": { limbs: 3 },
  "tiled limb count": { limbs: 24 },
};

const made = new Map();

/** The text of a module, generated once for each test file. */
export function moduleOf(options) {
  const key = JSON.stringify(options, (_, value) => (typeof value === "bigint" ? String(value) : value));
  if (!made.has(key)) made.set(key, generate(options));
  return made.get(key).then(({ code }) => code);
}

/** A module with the proved kernels and the named constants, and no drivers. */
export function kernelsOf(options) {
  const odd = options.modulus % 2n === 1n ? ["M_PRIME", "R_MOD_M", "R2_MOD_M"] : [];
  return moduleOf({ ...options, only: [...KERNELS, "MODULUS", "MU", "BITS", "BYTES", "LIMBS", "LIMB_BITS", ...odd] });
}

/** The text with the first match of `pattern`, from `anchor` on, replaced. An edit that changes nothing is an error. */
export function edited(code, pattern, replacement, anchor = "") {
  const start = code.indexOf(anchor);
  const result = code.slice(0, start) + code.slice(start).replace(pattern, replacement);
  if (start < 0 || result === code) throw new Error(`nothing matches ${pattern} after "${anchor}"`);
  return result;
}

/** The first line on which two texts differ. */
export function firstChangedLine(before, after) {
  const lines = before.split("\n");
  return after.split("\n").findIndex((line, index) => line !== lines[index]) + 1;
}
