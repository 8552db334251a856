import { createHash } from "node:crypto";
import initWabt from "wabt";
import { verify } from "../../generator/index.js";
import { pack, unpack } from "../../generator/ir/wasm/packing.js";
import { load } from "./load.js";
import { headerOf, moduliBelow } from "./oracle.js";
import { seeded } from "./random.js";

const wabt = await initWabt();
const BINARY = /(?<=const WASM_BINARY = )\[[^\]]*\]/;

export function binaryOf(code) {
  return unpack(Buffer.from(BINARY.exec(code)[0].replace(/[^\w+/]/g, ""), "base64"));
}

export function withBinary(code, binary) {
  const bytes = code.includes("decodePacked") ? pack(binary) : binary;
  return code.replace(BINARY, `["${bytes.toString("base64").replaceAll("=", "")}"]`);
}

/** The module with another binary, and the digest to match. */
export function resealed(code, binary) {
  return withBinary(code, binary).replace(/(?<=SHA-256: +)\w+/, createHash("sha256").update(binary).digest("hex"));
}

export function disassembled(code) {
  const module = wabt.readWasm(new Uint8Array(binaryOf(code)), {});
  const listing = module.toText({ foldExprs: false, inlineExport: false });
  module.destroy();
  return listing;
}

export function withListing(code, listing) {
  const module = wabt.parseWat("mutant.wat", listing);
  const binary = Buffer.from(module.toBinary({}).buffer);
  module.destroy();
  return resealed(code, binary);
}

/** The numbers of the functions behind the products and squares. */
function provedFunctions(listing) {
  const bodies = listing.split(/\n {2}\(func /).slice(1);
  const reached = new Set([...listing.matchAll(/\(export "\w*(?:mul|sqr)" \(func (\d+)/gi)].map(([, index]) => index));
  for (const index of reached) for (const [, callee] of bodies[index].matchAll(/call (\d+)/g)) reached.add(callee);
  return reached;
}

const CHANGES = [
  ["flipped sign", /i64\.add/, () => "i64.sub"],
  ["flipped sign", /i64\.sub/, () => "i64.add"],
  ["constant", /(?<=i64\.const )-?\d+/, (x) => `${BigInt(x) + 1n}`],
  ["dropped term", /i64\.add/, () => "drop"],
  ["dropped mask", /i64\.and/, () => "drop"],
  ["unsigned shift", /i64\.shr_s/, () => "i64.shr_u"],
  ["dropped store", /i64\.store.*?(?=\)|$)/, () => "drop drop"],
  ["narrow load", /i64\.load/, () => "i64.load32_u"],
  ["flipped vector sign", /i64x2\.add/, () => "i64x2.sub"],
  ["unsigned lanes", /extmul_low_i32x4_s/, () => "extmul_low_i32x4_u"],
  ["other lanes", /extmul_low/, () => "extmul_high"],
  ["other lane", /(?<=load32_lane (?:offset=\d+ )?)1/, () => "0"],
  ["one lane", /load32_splat/, () => "load32_zero"],
  ["offset", /(?<=offset=)\d+/, (x) => `${Number(x) + 8}`],
  ["address", /(?<=i32\.const )\d+/, (x) => `${Number(x) + 8}`],
  ["swapped local", /(?<=local\.get )[1-9]\d*/, (x) => `${Number(x) - 1}`],
];

/** Mutants of the products, the squares and the tables, as edits of a listing. */
export function wasmMutantsOf(listing) {
  const proved = provedFunctions(listing);
  const mutants = [];
  let where = "";
  for (const { 0: line, index: lineStart } of listing.matchAll(/.+/g)) {
    const add = (kind, { 0: old, index }, text) =>
      mutants.push({ kind, where, start: lineStart + index, end: lineStart + index + old.length, text });
    if (line.startsWith("  (")) where = /^ {2}\((?:func \(;(\d+)|(data \(;\d+))/.exec(line)?.slice(1).join("") ?? "";
    if (where.startsWith("data")) {
      const bytes = [...line.matchAll(/\\..|./g)].filter(
        ({ index }) => index > line.indexOf('"') && index < line.lastIndexOf('"'),
      );
      for (const byte of bytes.filter((_, i) => i % 8 === 0))
        add("table entry", byte, byte[0] === "\\01" ? "\\02" : "\\01");
    }
    for (const [kind, pattern, change] of proved.has(where) ? CHANGES : []) {
      const match = pattern.exec(line);
      if (match) add(kind, match, change(match[0]));
    }
  }
  return mutants;
}

/** Runs the products and squares of a binary against bigint, on extreme and random limbs and in place. */
export function wasmMismatchIn(code) {
  const [, kinds, ...figures] = /Wasm: +(.*); (\d+) limbs of (\d+) bits; \D+(\d+)\D+(\d+)/.exec(code);
  const [limbs, limbBits, limb, top] = figures.map(Number);
  const bounds = Array.from({ length: limbs }, (_, i) => (i === limbs - 1 ? top : limb));
  const cellOf = (name) => Number(new RegExp(`const WASM_PLAIN[^}]*${name}: (\\d+)`).exec(code)[1]) / 2;
  const { modulus, bits } = headerOf(code);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binaryOf(code)));
  exports.memory.grow(1);
  const cells = new BigInt64Array(exports.memory.buffer);
  const [a, b, c] = [0, 1, 2].map((register) => cellOf("registers") + register * limbs);
  const read = (start) => [...cells.subarray(start, start + limbs)];
  const value = (start) => read(start).reduceRight((sum, digit) => (sum << BigInt(limbBits)) + digit, 0n);
  const random = seeded("wasm");
  const contextTable = modulus ? undefined : load(code).contextTable;
  for (const kind of kinds.split(", ")) {
    const factor = kind === "montgomery" ? 1n << BigInt(limbs * limbBits) : 1n;
    const [mul, sqr] = modulus ? [exports.mul, exports.sqr] : [exports[`${kind}Mul`], exports[`${kind}Sqr`]];
    for (const m of modulus ? [modulus] : moduliBelow(bits, kind === "montgomery")) {
      const context = modulus ? 0 : cellOf("context");
      if (!modulus) cells.set(contextTable(m, limbs, limbBits).map(BigInt), context);
      for (let round = 0; round < 200; round++) {
        const digit = (bound) =>
          round < 100 ? random.pick([bound, -bound, bound, 0]) : random.below(2 * bound) - bound;
        for (const start of [a, b]) cells.set(bounds.map(digit).map(BigInt), start);
        const [out, squaring] = [random.pick([a, b, c]), round % 2 === 1];
        const expected = value(a) * value(squaring ? a : b);
        if (squaring) sqr(8 * out, 8 * a, 8 * context);
        else mul(8 * out, 8 * a, 8 * b, 8 * context);
        if ((value(out) * factor - expected) % m !== 0n) return `${kind} is wrong modulo ${m}`;
        if (read(out).some((x, i) => x > bounds[i] || -x > bounds[i])) return `${kind} leaves its bounds`;
      }
    }
  }
  return undefined;
}

/** Verifies each mutant under a digest that matches it, and runs the ones that pass. */
export async function tryWasmMutants(code, listing, mutants) {
  const outcome = { rejected: 0, equivalent: [], escaped: [] };
  for (const { kind, where, start, end, text } of mutants) {
    const changed = withListing(code, listing.slice(0, start) + text + listing.slice(end));
    const shown = `${where} ${kind}: ${listing.slice(start, end)} → ${text}`;
    if (!(await verify(changed)).ok) outcome.rejected++;
    else (wasmMismatchIn(changed) ? outcome.escaped : outcome.equivalent).push(shown);
  }
  return outcome;
}
