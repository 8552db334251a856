/** Changes the instructions of a lane binary, and runs kernels on extreme digits to see whether they still work. */
import { createHash } from "node:crypto";
import { readSum } from "../../../generator/decompile/formula/sum-spelling.js";
import { readHeader } from "../../../generator/decompile/header.js";
import { readLaneHeader } from "../../../generator/decompile/vectors/layout.js";
import { decodeWasm, encodeWat } from "../../../generator/ir/wasm/codec.js";
import { sumOperation } from "../../../generator/layout/vectors/formulas.js";
import { ENTRY_OPERATIONS, TRANSFORM_OPERATIONS } from "../../../generator/layout/vectors/operations.js";
import { Random } from "../../support/random.js";

const BINARY = /(?<=const LANE_BINARY = )\[[^\]]*\]/;

const binaryOf = (code: string) => Buffer.from(BINARY.exec(code)[0].replace(/[^\w+/]/g, ""), "base64");

export const laneListing = (code: string): Promise<string> => decodeWasm(binaryOf(code));

/** The module with another binary, and the digest to match. */
export async function withLaneListing(code: string, listing: string): Promise<string> {
  const binary = await encodeWat(listing);
  return code
    .replace(BINARY, `["${binary.toString("base64").replaceAll("=", "")}"]`)
    .replace(/(?<=Lanes hash: )\w+/, createHash("sha256").update(binary).digest("hex"));
}

const CHANGES: [string, RegExp, (old: string) => string][] = [
  ["flipped sign", /(?<=x[24]\.)(?:add|sub)/g, (old) => (old === "add" ? "sub" : "add")],
  ["dropped term", /i(?:32x4|64x2)\.(?:add|sub|mul)|v128\.and/g, () => "drop"],
  ["other width", /i64x2\.add|i32x4\.add/g, (old) => (old === "i64x2.add" ? "i32x4.add" : "i64x2.add")],
  ["other lanes", /_(?:low|high)_/g, (old) => (old === "_low_" ? "_high_" : "_low_")],
  ["unsigned lanes", /(?<=_i32x4_)s/g, () => "u"],
  ["other shift", /(?<=shr_)[su]/g, (old) => (old === "s" ? "u" : "s")],
  ["other count", /(?<=i32\.const )[1-9]\d*/g, (old) => `${Number(old) - 1}`],
  ["other limb", /(?<=offset=)\d+/g, (old) => `${Number(old) - 16}`],
  ["other local", /(?<=local\.get )(?:1\d{2,}|[2-9]\d+)/g, (old) => `${Number(old) - 1}`],
  ["other operand", /(?<=local\.get )[357](?=\s+v128\.load)/g, (old) => `${Number(old) - 2}`],
  [
    "swapped words",
    /(?<=shuffle )\d+ \d+ \d+ \d+ \d+ \d+ \d+ \d+/g,
    (old) => old.replace(/^((?:\d+ ){4})(.*)/, "$2 $1"),
  ],
  ["dropped store", /v128\.store[^\n)]*/g, () => "drop drop"],
  ["constant", /(?<=\(data .*)\\[0-9a-f]{2}/g, (old) => (old === "\\01" ? "\\02" : "\\01")],
];

/** Up to `count` mutants of each kind, as listings. */
export function* laneMutants(listing: string, count: number): Generator<{ kind: string; listing: string }> {
  const random = new Random("lanes");
  for (const [kind, pattern, change] of CHANGES) {
    const matches = [...listing.matchAll(pattern)];
    for (let i = 0; i < count && matches.length > 0; i++) {
      const [{ 0: old, index }] = matches.splice(random.int(matches.length), 1);
      yield {
        kind: `${kind} at ${index}`,
        listing: listing.slice(0, index) + change(old) + listing.slice(index + old.length),
      };
    }
  }
}

/** Runs each kernel against `bigint`, on digits at and within their bounds, and says what went wrong first. */
export function laneMismatchIn(code: string): string | undefined {
  const { modulus, limbs, limbBits, bounds } = readLaneHeader(readHeader(code)).layout;
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binaryOf(code)));
  exports.memory.grow(1);
  const words = new Int32Array(exports.memory.buffer, 4 * Number(/const LANE_REGISTERS = (\d+)/.exec(code)[1]));
  const R = 1n << BigInt(limbs * limbBits);
  const random = new Random("digits");
  const boundOf = (type: string, limb: number) => bounds[type][limb < limbs - 1 ? "limb" : "top"];
  const digitsAt = (register: number, lane: number) =>
    Array.from({ length: limbs }, (_, i) => words[4 * (register * limbs + i) + lane]);
  const valueAt = (register: number, lane: number) =>
    digitsAt(register, lane).reduceRight((high, digit) => (high << BigInt(limbBits)) + BigInt(digit), 0n);
  const sums = Object.keys(exports).flatMap((name) => (readSum(name) && sumOperation(readSum(name))) ?? []);
  const fixed = [...ENTRY_OPERATIONS, ...TRANSFORM_OPERATIONS].filter(({ name }) => name in exports);
  for (const { name, parameters } of [
    ...fixed,
    ...sums.filter((sum) => !fixed.some(({ name }) => name === sum.name)),
  ]) {
    for (let round = 0; round < 60; round++) {
      for (const [register, { type }] of parameters.entries()) {
        for (let word = 0; word < 4 * limbs; word++) {
          const bound = boundOf(type, word >> 2);
          words[4 * limbs * register + word] =
            round < 40 ? random.pick([bound, -bound]) : random.int(2 * bound) - bound;
        }
      }
      const before = [0, 1, 2, 3].map(
        (lane) => new Map(parameters.map((p, register) => [p.name, valueAt(register, lane)])),
      );
      exports[name](1, ...parameters.flatMap((_, register) => [register, 0]));
      for (const [register, { type, result }] of parameters.entries()) {
        for (let lane = 0; result && lane < 4; lane++) {
          const expected = result.reduce(
            (sum, { coefficient, factors: [x, y] }) =>
              sum + BigInt(coefficient) * before[lane].get(x) * (y ? before[lane].get(y) : R),
            0n,
          );
          if ((valueAt(register, lane) * R - expected) % modulus !== 0n) return `${name} is wrong`;
          if (digitsAt(register, lane).some((digit, i) => Math.abs(digit) > boundOf(type, i)))
            return `${name} leaves its bounds`;
        }
      }
    }
  }
  return undefined;
}
