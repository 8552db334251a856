import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { verify } from "../../../generator/index.js";
import { decodeWasm, encodeWat } from "../../../generator/ir/wasm/codec.js";
import { seeded, spread } from "../random.js";
import { edited, FIXED, firstChangedLine, moduleOf } from "../subjects.js";
import {
  binaryOf,
  disassembled,
  resealed,
  tryWasmMutants,
  wasmMismatchIn,
  wasmMutantsOf,
  withBinary,
  withListing,
} from "../wasm.js";

const fixed = () => moduleOf({ ...FIXED.Montgomery, wasm: true, only: ["powVartime", "wipe"] });
const sized = () => moduleOf({ limbs: 1, wasm: true, only: ["createBarrett"] });

describe("embedded WebAssembly", () => {
  it("passes after being disassembled and assembled again", async () => {
    const code = await fixed();
    const again = withListing(code, disassembled(code));
    expect((await verify(again)).failures).toEqual([]);
    expect(wasmMismatchIn(again)).toBeUndefined();
  });

  it("fails when a byte is altered, added or removed", async () => {
    const code = await fixed();
    const binary = binaryOf(code);
    const random = seeded("bytes");
    const flipped = (at) => Buffer.from(binary.map((byte, i) => (i === at ? byte ^ (1 << random.below(8)) : byte)));
    const places = [0, binary.length - 1, random.below(binary.length), random.below(binary.length)];
    for (const changed of [...places.map(flipped), binary.subarray(0, -1), Buffer.concat([binary, Buffer.of(0)])]) {
      expect((await verify(withBinary(code, changed))).failures).toMatchObject([
        { name: "wasm", property: "constants" },
      ]);
    }
  });

  it("fails when limbs may be too large for the 32-bit lanes of a tile", async () => {
    const code = await moduleOf({ modulus: 3n ** 470n + 2n, wasm: true, only: ["powVartime"] });
    expect(disassembled(code)).toContain("i64x2.extmul_low_i32x4_s");
    const { failures } = await verify(edited(code, /(?<=Wasm: .*bits; \|limb\| ≤ )\d+/, String(2 ** 31)));
    expect(failures).toContainEqual(
      expect.objectContaining({ name: "wasm.mul", message: expect.stringMatching("32-bit lane") }),
    );
  });

  it("fails when other code could change the bytes", async () => {
    const { failures } = await verify(`${await fixed()}const patch = WASM_BINARY.reverse();\n`);
    expect(failures).toMatchObject([{ message: "WASM_BINARY may be changed here" }]);
  });

  it("fails when the header does not mention it", async () => {
    const { failures } = await verify(edited(await fixed(), /\/\/ Wasm:.*\n/, ""));
    expect(failures).toMatchObject([{ name: "wasm", property: "syntax" }]);
  });

  it("fails for a wrong conversion factor", async () => {
    const released = readFileSync(new URL("../format-1/limb-count-wasm.txt", import.meta.url), "utf8");
    for (const [code, pattern] of [
      [await fixed(), /(?<=WASM_PLAIN[^}]*entryFactor:\s*0x)/],
      [await fixed(), /(?<=WASM_WIDE[^}]*entryFactor:\s*0x)/],
      [released, /(?<=outOfStored = wasmDigitsOf\()/],
      [released, /(?<=1n << BigInt\()(?=2 \* WASM)/],
      [released, /(?<=WASM_TAPE = )/],
    ]) {
      expect((await verify(edited(code, pattern, "1"))).failures).toMatchObject([{ property: "constants" }]);
    }
  });

  it.each(["tables", "context", "tape", "registers", "limbs", "limbBits", "block", "gcdLimbs"])(
    "fails for a wrong WASM_PLAIN.%s",
    async (name) => {
      const code = await sized();
      const changed = edited(code, new RegExp(`(?<=const WASM_PLAIN[^}]*${name}: )\\d+`), (x) =>
        name === "registers" ? 0 : Number(x) + 2,
      );
      expect((await verify(changed)).failures).toMatchObject([
        { property: "constants", line: firstChangedLine(code, changed) },
      ]);
    },
  );
});

describe("the binary for wide arithmetic", () => {
  const BYTES = /(?<=const WASM_WIDE_BINARY = )\[[^\]]*\]/;

  it("is proved from its bytes, whatever the digest says", async () => {
    const code = await fixed();
    expect((await verify(code)).functions).toContainEqual({ name: "wasm.wide.mul", status: "proved" });
    const listing = await decodeWasm(Buffer.from(BYTES.exec(code)[0].replace(/[^\w+/]/g, ""), "base64"));
    const binary = await encodeWat(edited(listing, "i64.add128", "i64.sub128"));
    const changed = code.replace(BYTES, `["${binary.toString("base64").replaceAll("=", "")}"]`);
    expect((await verify(changed)).failures).toMatchObject([{ name: "wasm.wide", property: "constants" }]);
    const sealed = edited(changed, /(?<=a step; )\w+/, createHash("sha256").update(binary).digest("hex"));
    expect((await verify(sealed)).failures).toMatchObject([{ name: "wasm.wide.mul" }]);
  });

  it.each([
    ["is not in the header", /\/\/ Wasm wide:.*\n/, ""],
    ["has another probe", "isSupported: hasWideArithmetic", "isSupported: hasWebAssembly"],
    ["is given other bytes", "WASM_WIDE_BINARY.join", "WASM_BINARY.join"],
    ["has its table elsewhere", /(?<=WASM_WIDE:[^}]*context: )/, "1"],
    ["may be changed", /$/, "const patch = WASM_WIDE_BINARY.reverse();\n"],
  ])("fails when it %s", async (_, pattern, replacement) => {
    expect((await verify(edited(await fixed(), pattern, replacement))).failures).toMatchObject([{ name: "wasm.wide" }]);
  });
});

describe("with the digest recomputed", () => {
  it("every sampled mutant that changes a product is rejected", async () => {
    const code = await fixed();
    const listing = disassembled(code);
    const sample = spread(wasmMutantsOf(listing), ({ kind }) => kind, 14, seeded("wasm"));
    const { escaped, rejected } = await tryWasmMutants(code, listing, sample);
    expect(escaped).toEqual([]);
    expect(rejected).toBeGreaterThan(sample.length / 2);
  });

  it("a product with a flipped sign is wrong, and fails by name", async () => {
    const code = await fixed();
    const changed = withListing(code, edited(disassembled(code), "i64.add", "i64.sub"));
    expect(wasmMismatchIn(changed)).toBeDefined();
    expect((await verify(changed)).failures).toMatchObject([{ name: "wasm.mul" }]);
  });

  const field = (text) => (listing) => edited(listing, /\)\s*$/, `\n${text})`);
  const first = (text) => (listing) => edited(listing, /(?<=\(local i64.*\n)/, `${text}\n`);
  it.each([
    ["a start function", /does not belong/, field("(func $patch) (start $patch)")],
    ["a memory that is not exported", /memory is not exported/, (x) => edited(x, '"memory"', '"other"')],
    ["a global", /does not belong/, field("(global i32 (i32.const 0))")],
    ["data over the quotient", /misplaced/, field('(data (i32.const 0) "12345678")')],
    ["a branch", /br_if.* is not/, first("i32.const 0 br_if 0")],
    ["an address from a limb", /not straight-line/, first("local.get 1 i32.load i64.load drop")],
    ["an unused load out of range", /out of range/, first("local.get 1 i64.load offset=8000 local.set 3")],
    [
      "a callee that takes a number",
      /takes more/,
      (x) => field("(func $f (param i64))")(first("i64.const 0 call $f")(x)),
    ],
    ["a run that skips a kernel", /run does not call sqr/, (x) => edited(x, /call 1$/m, "drop drop")],
  ])("%s fails", async (_, message, change) => {
    const code = await fixed();
    expect((await verify(withListing(code, change(disassembled(code))))).failures[0]?.message).toMatch(message);
  });

  it("bytes that are no binary fail", async () => {
    const code = await fixed();
    const { failures } = await verify(resealed(code, binaryOf(code).subarray(0, 99)));
    expect(failures[0]?.message).toMatch(/not valid/);
  });
});
