/** Runs wide arithmetic and `relaxed_madd` on an engine that has neither, by calls that work them out on `bigint`. */

import { decodeWasm, encodeWat } from "../../../generator/ir/wasm/codec.js";
import { unpack } from "../../../generator/ir/wasm/packing.js";

const halves = (x) => [BigInt.asIntN(64, x), BigInt.asIntN(64, x >> 64n)];
const joined = (low, high) => (high << 64n) + BigInt.asUintN(64, low);
/** Exact for the doubles that occur: multiples of 2^-60. `Number` rounds to nearest, with ties to even. */
const fixed = (x) => BigInt(x * 2 ** 60);
const fused = (x, y, z) => Number(fixed(x) * fixed(y) + (fixed(z) << 60n)) / 2 ** 120;

export const EXACT = {
  add128: (a, b, c, d) => halves(joined(a, b) + joined(c, d)),
  sub128: (a, b, c, d) => halves(joined(a, b) - joined(c, d)),
  mul_wide_s: (a, b) => halves(a * b),
  mul_wide_u: (a, b) => halves(BigInt.asUintN(64, a) * BigInt.asUintN(64, b)),
  madd: (x, y, z) => (Number.isFinite((x * y + z) * 2 ** 120) && [x, y, z].every(isFixed) ? fused(x, y, z) : x * y + z),
};

function isFixed(x) {
  return Number.isInteger(x * 2 ** 60);
}

const typeOf = (name) =>
  name === "madd"
    ? "(param f64 f64 f64) (result f64)"
    : `(param${" i64".repeat(name.startsWith("mul") ? 2 : 4)}) (result i64 i64)`;
const IMPORTS = Object.keys(EXACT).map((name) => `(import "emulated" "${name}" (func $${name} ${typeOf(name)}))`);
const lane = (i) => `(call $madd ${[0, 1, 2].map((x) => `(f64x2.extract_lane ${i} (local.get ${x}))`).join(" ")})`;
const BOTH_LANES = `(func $relaxed_madd (param v128 v128 v128) (result v128) (f64x2.replace_lane 1 (f64x2.splat ${lane(0)}) ${lane(1)}))`;

/** A binary that imports `emulated`, from the listing of one that has the instructions. */
export function emulatedListing(listing) {
  const text = listing
    .replace(/(?<=call |\(export "[^"]+" \(func )\d+/g, (index) => Number(index) + IMPORTS.length)
    .replace(/i64\.(add128|sub128|mul_wide_[su])|f64x2\.(relaxed_madd)/g, "call $$$1$2")
    .replace(/\n {2}(?=\((?:import|func) )/, (space) => `${space}${IMPORTS.join(" ")}${space}`)
    .replace(/\)\s*$/, () => `${BOTH_LANES})`);
  return encodeWat(text);
}

/**
 * A stand-in for `WebAssembly` that runs the binaries of a module, and has only the instructions in `host`.
 * `compiled` names the binaries that the module has compiled.
 */
export async function engineFor(code, host) {
  const known = new Map();
  for (const [, name, text] of code.matchAll(/const (\w+_(?:BINARY|PROBE)(?= = )|FORMULAS_ON_\w+)[^"]*([^;]*)/g)) {
    const bytes = unpack(Buffer.from(text.replace(/[^\w+/]/g, ""), name.startsWith("FORMULAS") ? "hex" : "base64"));
    const listing = await decodeWasm(bytes);
    const needs = Object.keys(EXACT).filter((instruction) => listing.includes(instruction));
    const runs = needs.every((instruction) => instruction in host);
    known.set(bytes.toString("base64"), {
      name,
      runs,
      bytes: needs.length > 0 && runs ? await emulatedListing(listing) : bytes,
    });
  }
  const lookUp = (bytes) => known.get(Buffer.from(bytes).toString("base64"));
  const compiled = [];
  class Module {
    constructor(bytes) {
      const { name, runs, bytes: translated } = lookUp(bytes);
      if (!runs) throw new WebAssembly.CompileError(`${name} has an unknown instruction`);
      compiled.push(name);
      this.real = new WebAssembly.Module(translated);
    }
  }
  class Instance {
    constructor({ real }, imports) {
      this.exports = new WebAssembly.Instance(real, { ...imports, emulated: { ...EXACT, ...host } }).exports;
    }
  }
  return { compiled, api: { Module, Instance, validate: (bytes) => lookUp(bytes).runs } };
}
