import { describe, expect, it } from "vitest";
import { decodeWasm, encodeWat } from "../../../generator/ir/wasm/codec.js";
import { tryMutants } from "./mutants.js";
import { mismatchIn } from "./oracle.js";
import { layoutFor, objectionTo, powersSubject, SUMS, sumsSubject } from "./subjects.js";

const SUBJECTS = {
  "full limbs": () => powersSubject(layoutFor("wide", 126)),
  "full limbs with no bits to spare": () => powersSubject(layoutFor("wide", 128)),
  "wide tiles": () => powersSubject({ set: "wide", bits: 280, limbs: 5, limbBits: 60, block: 2 }),
  "fused tiles": () => powersSubject({ set: "fma", bits: 251, limbs: 5, limbBits: 51, block: 2 }),
  "sums in Montgomery form": () => sumsSubject(3n ** 64n + 2n, SUMS),
  "sums that fold": () => sumsSubject(2n ** 221n - 3n, SUMS),
};

describe.each(Object.entries(SUBJECTS))("%s", (name, make) => {
  it("are proved, are right on extreme operands, and no sampled mutant that is wrong is proved", async () => {
    const subject = await make();
    const { binary, text, contracts, table } = subject;
    expect(await objectionTo(binary, contracts, table)).toBeUndefined();
    for (const contract of contracts) expect(await mismatchIn(text, contract, table, 24)).toBeUndefined();
    const { rejected, escaped } = await tryMutants(subject, 8, name);
    expect(escaped).toEqual([]);
    expect(rejected).toBeGreaterThan(3);
  });
});

describe("a layout that cannot work is not proved", () => {
  it.each([
    ["columns that overflow 128 bits", { set: "wide", bits: 360, limbs: 6, limbBits: 63, block: 2 }, /fit in 128 bits/],
    ["too little room in R", { set: "fma", bits: 253, limbs: 5, limbBits: 51, block: 2 }, /bounds/],
    [
      "limbs whose doubled product changes the exponent",
      { set: "fma", bits: 250, limbs: 5, limbBits: 52, block: 2 },
      /round/,
    ],
  ])("%s", async (_, layout, message) => {
    const { binary, contracts, table } = await powersSubject(layout);
    expect(await objectionTo(binary, contracts, table)).toMatch(message);
  });
});

it.each([
  ["a floating-point constant", "f64.const 1.5 drop", /not straight-line/],
  [
    "endless squaring",
    `local.get 1 i64.load ${"local.set 3 local.get 3 local.get 3 i64.mul ".repeat(50)} drop`,
    /too large/,
  ],
])("a kernel with %s is refused, and does not crash the proof", async (_, body, message) => {
  const { contracts, table } = await powersSubject(layoutFor("wide", 48));
  const kernel = `(func (export "mul") (param i32 i32 i32) (local i64) ${body})`;
  const binary = await encodeWat(`(module (memory (export "memory") 1) ${kernel})`);
  expect(await objectionTo(binary, contracts, table)).toMatch(message);
});

describe("wide arithmetic in bytes", () => {
  const module = (body) => `(module (func (param i64) (result i64 i64) ${body}))`;

  it("has the opcodes of the proposal, and a constant with the same bytes is left alone", async () => {
    // 2940 is 0xfc 0x16 in LEB128.
    const body = "i64.const 2940 local.get 0 i64.mul_wide_u local.get 0 local.get 0 i64.add128";
    const binary = await encodeWat(module(body));
    expect([...binary.subarray(-14)]).toEqual([0x42, 0xfc, 22, 0x20, 0, 0xfc, 22, 0x20, 0, 0x20, 0, 0xfc, 19, 0x0b]);
    expect((await decodeWasm(binary)).replace(/\s+/g, " ")).toContain(body);
  });

  it("is validated both ways", async () => {
    await expect(encodeWat(module("local.get 0 local.get 0 i64.add128"))).rejects.toThrow(/type mismatch/);
    const binary = await encodeWat(module("local.get 0 local.get 0 i64.mul_wide_s"));
    binary[binary.length - 2] = 19;
    await expect(decodeWasm(binary)).rejects.toThrow(/type mismatch/);
  });
});
