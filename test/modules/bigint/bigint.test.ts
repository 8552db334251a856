import { describe, expect, test } from "vitest";
import { formatReport, generate, verify } from "../../../generator/index.js";
import { toSpec } from "../../../generator/input/options.js";
import { compiled, expectLikeSource } from "../../formula/compiled.js";
import { runSource } from "../../formula/front/run-source.js";
import { sampleCalls, sampleFor } from "../../formula/sample.js";
import { twoTo } from "../../support/integers.js";
import { checkedIn } from "../../support/modules.js";
import { expectEachLikeSource, formulasFor } from "../vectors/check-each.js";
import { checkVectors } from "../vectors/check-vectors.js";
import { BABYBEAR, expectEqual } from "../vectors/modules.js";
import { loadAsOnHermes } from "./subject.js";
import { checkFixed, checkSized, expectInterchangeable } from "./suite.js";

const GOLDILOCKS = twoTo(64) - twoTo(32) + 1n;

test("a fixed module passes the checks, and is interchangeable with the one on limbs", async () => {
  const onLimbs = checkedIn("bn254-fr").module;
  expectInterchangeable((await checkFixed({ modulus: onLimbs.MODULUS }, 2)).module, onLimbs);
});

test("so does a limb-count module", async () => {
  const onLimbs = checkedIn("bits256").module;
  const { module } = await checkSized({ bits: 256 }, [2n, 15n, twoTo(256) - 189n]);
  expect(Object.keys(module)).toEqual(Object.keys(onLimbs));
  expectInterchangeable(module.createMontgomery(GOLDILOCKS), onLimbs.createMontgomery(GOLDILOCKS));
  expectInterchangeable(module.createBarrett(10n ** 30n), onLimbs.createBarrett(10n ** 30n));
  expect(() => module.createMontgomery(10n)).toThrow(/must be odd/);
});

test("--target takes limbs or bigint", () => {
  expect(() => toSpec({ modulus: 97n, target: "wasm" })).toThrow(/--target must be limbs or bigint/);
});

test("--only keeps what it is asked for, and the header's command has the target", async () => {
  const { code } = await generate({ modulus: 97n, target: "bigint", only: ["modInv"] });
  expect(code).toMatch(/^\/\/ Command: +limbsmith generate 97 --only modInv --target bigint$/m);
  expect(code).not.toContain("hexPower");
  expect(Object.entries(loadAsOnHermes(code)).map(([name, modInv]) => [name, modInv(2n)])).toEqual([["modInv", 49n]]);
});

describe("formulas and vectors", async () => {
  const files = {
    "all.ts": 'export * from "./sample.js";\nexport * from "./each.js";\n',
    "sample.ts": sampleFor(BABYBEAR),
    "each.ts": formulasFor(BABYBEAR),
  };
  const { code, module } = await compiled(files, { modulus: BABYBEAR, target: "bigint", vectors: true });
  const source = runSource(files);

  test.each([
    ["with %", module],
    ["as on Hermes", loadAsOnHermes(code)],
  ])("they agree with plain bigint, %s", (_, F) => {
    for (const [name, args] of sampleCalls(BABYBEAR)) expectLikeSource(F, source, name, args);
    expectEachLikeSource(F, source, "mix", [[3n, -5n], 11n, 4, Uint8Array.of(1, 20, 3, 10)], 7);
    expectEachLikeSource(F, source, "firstNonZero", [3n, 4n], 7);
    checkVectors(F, 64, expectEqual);
  });

  test("the text promises no constant time, and has nothing that Babel or a minifier would spoil", () => {
    const own = code.slice(0, code.indexOf("// ── Core program ──")).replace(/\/\/ At .*/g, "");
    expect(own).toContain("Nothing in this module is constant time");
    expect(own).not.toMatch(/without a branch|same work|fixed number|secret|length alone|no allocation/i);
    expect(own).not.toMatch(/ \*\* |\bNumber\(/);
  });

  test("verify says what it did, and what it did not", async () => {
    const text = formatReport(await verify(code), "field.ts");
    expect(text).toContain("no limb kernels to prove");
    expect(text).toMatch(/^ {2}walkInto +proved$[\s\S]*^ {2}mul +tested only$/m);
    expect(text).toMatch(/definitions: .*MODULUS.*TRANSFORM_ROOT/);
  });

  test.each([
    ["MU", /(MU: bigint = 0x)/, "$11"],
    ["TRANSFORM_ROOT", /(TRANSFORM_ROOT = 0x)/, "$11"],
    ["turn", /(function turn\$steps[\s\S]*?remainderOf\(\w+ \* \w+) \+ /, "$1 - "],
    ["turn", /(function turn\$steps[\s\S]*?)r\[\d+\]!\[0\] = .*/, "$1"],
    ["turn", /(function turn\$steps.*\n {2}const \w+( = r.*\n))/, "$1  const twin$2"],
    ["onCurve", /=== 0n \? 1 : 0/, "=== 0n ? 0 : 1"],
  ])("verify blames %s for the edit %s", async (name, pattern, replacement) => {
    const { failures } = await verify(code.replace(pattern, replacement));
    expect(failures.map((failure) => failure.name)).toEqual([name]);
  });
});

test("a module on limbs cannot escape its proof by naming this target", async () => {
  const { code } = checkedIn("goldilocks");
  const edited = code.replace("\n// Format:", " --target bigint\n// Target:     bigint\n// Format:");
  expect((await verify(edited)).failures[0]?.message).toMatch(/describes limbs/);
});
