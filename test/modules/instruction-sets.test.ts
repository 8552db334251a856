/** This Node may have neither wide arithmetic nor relaxed SIMD, so they are emulated. `test:engines` has the real ones. */
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { power } from "../support/integers.js";
import { checkedInText, stripTypes } from "../support/modules.js";
import { Random } from "../support/random.js";
import { EXACT, engineFor } from "../verify/extensions/emulate.js";

const { madd, ...WIDE } = EXACT;
const FMA = { madd };
const UNFUSED = { madd: (x, y, z) => x * y + z };
/** It passes the probe, whose operands are near 1. */
const FUSED_WRONGLY = { madd: (x, y, z) => (x > 2 ? x * y + z : madd(x, y, z)) };
const CARRY_LOST = { ...WIDE, add128: (a, b, c, d) => [BigInt.asIntN(64, a + c), BigInt.asIntN(64, b + d)] };

async function loadOn(code, host) {
  const { api, compiled } = await engineFor(code, host);
  const module = { exports: {} };
  runInNewContext(`(() => {${stripTypes(code, "cjs")}})()`, { module, WebAssembly: api });
  return { field: module.exports, binaries: () => compiled.filter((name) => !name.endsWith("PROBE")) };
}

function expectRightPowers(field) {
  const m = field.MODULUS;
  for (const x of [m - 1n, new Random(m).below(m)]) {
    expect(field.modPow(x, 11n)).toBe(power(x, 11n, m));
    expect(field.modPowVartime(x, 5n)).toBe(power(x, 5n, m));
  }
}

describe("the choice of an instruction set", () => {
  test.each([
    ["bn254-fr", "neither", {}, [], ["WASM_BINARY"]],
    ["bn254-fr", "both", EXACT, ["wide"], ["WASM_WIDE_BINARY"]],
    ["bn254-fr", "wide arithmetic that loses carries", CARRY_LOST, [], ["WASM_WIDE_BINARY", "WASM_BINARY"]],
    ["modp2048", "both", EXACT, ["simd", "fma", "wide"], ["WASM_FMA_BINARY"]],
    ["modp2048", "an unfused multiply-add", { ...WIDE, ...UNFUSED }, ["wide"], ["WASM_WIDE_BINARY"]],
    [
      "modp2048",
      "a multiply-add that only fuses the probe",
      FUSED_WRONGLY,
      ["simd"],
      ["WASM_FMA_BINARY", "WASM_BINARY"],
    ],
    ["modp2048", "fused multiply-add", FMA, ["simd", "fma"], ["WASM_FMA_BINARY"]],
  ])("%s on an engine with %s", async (name, _, host, instructions, compiled) => {
    const { field, binaries } = await loadOn(checkedInText(`${name}-wasm`), host);
    field.toBigInt(field.fromBigInt(5n));
    expect(binaries()).toEqual([]);
    expectRightPowers(field);
    expect(binaries()).toEqual(compiled);
    expect([field.backend(), ...field.instructions()]).toEqual(["wasm", ...instructions]);
  });

  test("inverses on wide arithmetic are right, and there is none of zero", async () => {
    const { field, binaries } = await loadOn(checkedInText("bn254-fr-wasm"), WIDE);
    const m = field.MODULUS;
    for (const x of [1n, 2n, m - 1n, m >> 1n, new Random(m).below(m)]) expect((field.modInv(x) * x) % m).toBe(1n);
    expect(field.inv(field.create(), field.create())).toBe(false);
    expect(binaries()).toEqual(["WASM_WIDE_BINARY"]);
  });
});

test("a 2048-bit module with all its binaries is under 300 KB", () => {
  expect(Buffer.byteLength(checkedInText("modp2048-wasm"))).toBeLessThan(300_000);
});
