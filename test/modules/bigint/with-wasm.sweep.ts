import { describe, expect, test } from "vitest";
import { generate, verify } from "../../../generator/index.js";
import { compiled } from "../../formula/compiled.js";
import { runSource } from "../../formula/front/run-source.js";
import { twoTo } from "../../support/integers.js";
import { expectEachLikeSource, formulasFor } from "../vectors/check-each.js";
import { BABYBEAR } from "../vectors/modules.js";
import { checkFixed, checkSized } from "./suite.js";

const options = { target: "bigint", wasm: true } as const;

test.each([2n, BABYBEAR, twoTo(64) - 59n, 10n ** 30n, twoTo(448) - twoTo(224) - 1n])(
  "modulo %s, powers, inverses and vectors are right in WebAssembly",
  async (modulus) => {
    const { module } = await checkFixed({ modulus, vectors: true, wasm: true }, 1);
    expect(module.backend?.()).toBe("wasm");
  },
);

test("contexts are right from the least modulus to the largest", () =>
  checkSized({ bits: 256, wasm: true }, [2n, 3n, twoTo(64), 3n ** 100n, twoTo(256) - 2n, twoTo(256) - 189n]));

test("fEach agrees with its source on lanes", async () => {
  const files = { "each.ts": formulasFor(BABYBEAR) };
  const { code, module } = await compiled(files, { modulus: BABYBEAR, vectors: true, ...options });
  expect(code).toContain("runOnLanes");
  expectEachLikeSource(module, runSource(files), "mix", [[3n, -5n], 11n, 4, Uint8Array.of(1, 20, 3, 10)], 7);
  expectEachLikeSource(module, runSource(files), "firstNonZero", [3n, 4n], 7);
});

describe("what a module holds", async () => {
  const { code } = await generate({ modulus: "goldilocks", vectors: true, ...options });

  test("no limb kernels in JavaScript, and binaries that verify proves", async () => {
    expect(code).not.toMatch(/Math\.fround|\bLimbs\b/);
    const proved = (await verify(code)).functions.flatMap(({ name, status }) => (status === "proved" ? name : []));
    expect(proved).toEqual(expect.arrayContaining(["wasm.mul", "wasm.enter", "wasm.wide.leaveGcd", "lanes.butterfly"]));
  });

  test.each([
    ["a byte of a binary", /(const WASM_BINARY = \[\s*"[^"]{60})[^A]/, "$1A"],
    ["a byte of the lanes", /(const LANE_BINARY = \[\s*"[^"]{60})[^A]/, "$1A"],
    ["the factor into a binary", /(entryFactor: 0x)/, "$11"],
    ["how many words leave a binary", /( leaving: )(\d)/, "$11$2"],
    ["how many words leave an inversion", /( gcdLeaving: )(\d)/, "$11$2"],
    ["the room for those words", /(WASM_LEAVING_DIGITS = )\d+/, "$10"],
    ["how many words enter", /(function writeLongs[^}]*i < )1/, "$12"],
    ["how words are joined", /(function readLongs[^}]*<< )64n/, "$163n"],
  ])("verify refuses a change to %s", async (_, pattern, replacement) => {
    expect(code).toMatch(pattern);
    expect((await verify(code.replace(pattern, replacement))).ok).toBe(false);
  });

  test("a single product compiles no binary", async () => {
    const { code: alone } = await generate({ modulus: "goldilocks", only: ["fromBigInt", "mul", "dot"], ...options });
    expect(alone).not.toContain("globalThis as unknown");
  });
});
