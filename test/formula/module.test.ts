import { beforeAll, describe, expect, test } from "vitest";
import { explain, formatExplanation, formatReport, verify } from "../../generator/index.js";
import { project } from "../cli/project.js";
import { twoTo } from "../support/integers.js";
import {
  checkRandomPrograms,
  compiled,
  compiledText,
  expectLikeSource,
  type WithFormulas,
  withoutWasm,
} from "./compiled.js";
import { runSource } from "./front/run-source.js";
import { BASICS, SAMPLE_EXPORTS, sampleCalls, sampleFor } from "./sample.js";

const M = 3n ** 55n + 2n;
const EDGES = `
export const scale = (a: number, b: number): number => a * b;
export const halve = (a: number, b: number): [number, number, number] => [Math.floor(a / b), Math.trunc(a / b), a % b];
export const compare = (a: number, b: number): boolean[] => [a < b, a <= b, a === b, a !== b];
export const choose = (i: number, row: [bigint, bigint]): bigint => row[i]!;
export const last = (bytes: Uint8Array, back: number): number => bytes[bytes.length - back]!;
`;
const SOURCE = sampleFor(M) + EDGES;
const EDGE_EXPORTS = ["scale", "halve", "compare", "choose", "last"];

let code: string;
const backEnds: Record<string, WithFormulas> = {};

beforeAll(async () => {
  const only = [...BASICS, ...SAMPLE_EXPORTS, ...EDGE_EXPORTS, "wipe", "backend", "mul"];
  const loaded = await compiled(SOURCE, { modulus: M, wasm: true, only });
  code = loaded.code;
  Object.assign(backEnds, { wasm: loaded.module, js: withoutWasm(code) });
});

describe.each(["wasm", "js"])("formulas in %s", (name) => {
  test("agree with their source", () => {
    const source = runSource(SOURCE);
    expect(backEnds[name].backend()).toBe(name);
    for (const [formula, args] of sampleCalls(M)) expectLikeSource(backEnds[name], source, formula, args);
  });

  test("may write their results over their arguments", () => {
    const { turnInto, fromBigInt, toBigInt } = backEnds[name];
    const p = { x: fromBigInt(2n), y: fromBigInt(3n) };
    turnInto({ x: p.y, y: p.x }, p, p);
    expect([toBigInt(p.y), toBigInt(p.x)]).toEqual([M - 5n, 12n]);
  });

  test("compute on integers as JavaScript does, up to the ends of 32 bits", () => {
    const { halve, compare } = backEnds[name];
    const ends = [-(2 ** 31), -7, -1, 1, 2, 7, 2 ** 31 - 1];
    for (const [a, b] of ends.flatMap((x) => ends.map((y) => [x, y]))) {
      expect(compare(a, b)).toEqual([a < b, a <= b, a === b, a !== b]);
      if (a / b < 2 ** 31) expect(halve(a, b)).toEqual([Math.floor(a / b) + 0, Math.trunc(a / b) + 0, (a % b) + 0]);
    }
  });

  test("throw where an integer overflows or an index is out of range, and work afterwards", () => {
    const { scale, halve, choose, last } = backEnds[name];
    for (const call of [() => scale(65536, 32768), () => halve(1, 0), () => halve(-(2 ** 31), -1)])
      expect(call).toThrow(/left 32 bits/);
    for (const call of [
      () => choose(2, [1n, 2n]),
      () => choose(-1, [1n, 2n]),
      () => last(Uint8Array.of(1), 0),
      () => last(new Uint8Array(0), 1),
    ]) {
      expect(call).toThrow(/out of range/);
      expect(call).toThrow(RangeError);
    }
    expect([scale(-65536, 32768), choose(1, [1n, -2n])]).toEqual([-(2 ** 31), M - 2n]);
  });

  test("read a byte array that is larger than the memory, or a view of one", () => {
    const bytes = new Uint8Array(300_000).fill(9, 299_990);
    expect([backEnds[name].last(bytes, 1), backEnds[name].last(bytes.subarray(5, 299_991), 2)]).toEqual([9, 0]);
    expect(backEnds[name].turn({ x: 1n, y: 2n }, { x: 3n, y: 4n })).toEqual({ x: M - 5n, y: 10n });
  });

  test("name the argument that is of the wrong kind", () => {
    const { onCurve, onCurveInto, turnInto, walk, choose, create, mul } = backEnds[name];
    const [point, spoilt, bytes] = [{ x: 1n, y: 2n }, create(), new Uint8Array(1)];
    mul(spoilt, spoilt, 7n);
    const element = { x: create(), y: create() };
    expect(() => onCurve({ x: 1n, y: 2 })).toThrow(/\.y must be a bigint/);
    expect(() => onCurve(null)).toThrow(/must be an object/);
    expect(() => onCurveInto(point)).toThrow(/\.x must be an Element/);
    expect(() => onCurveInto({ ...element, y: spoilt })).toThrow(/spoilt/);
    expect(() => turnInto({ x: create() }, element, element)).toThrow(/out\.y must be an Element/);
    expect(() => choose(0, [1n, 2n, 3n])).toThrow(/row must have length 2/);
    expect(() => choose(0.5, [1n, 2n])).toThrow(/i must be an integer/);
    expect(() => walk(point, bytes, bytes, 1, true)).toThrow(/signs must be of type Int8Array/);
    expect(() => walk(point, bytes, new Int8Array(1), 1, 1)).toThrow(/flip must be a boolean/);
  });

  test("give the same results after wipe", () => {
    backEnds[name].wipe();
    for (const [formula, args] of sampleCalls(M).slice(-6))
      expectLikeSource(backEnds[name], runSource(SOURCE), formula, args);
  });
});

test("the module keeps the user's names, lines and JSDoc, and verify says what it proved", async () => {
  expect(code).toMatch(/\/\/ At formula\.ts:27: y = \(7n .*\n +sum\$\d+\(y\w*, y\w*, c\d+, x\w*\);/);
  expect(code).toMatch(/\* Whether the point is on a curve\.\n \*\/\nexport function onCurve\(/);
  const text = formatReport(await verify(code), "fast.ts");
  for (const line of [/\n {2}walk +proved\n/, /\n {2}int64\.walk +proved\n/, /tested only: inv, /])
    expect(text).toMatch(line);
});

test("a random program agrees with its source modulo an even number", () =>
  checkRandomPrograms(10n ** 12n, [7], {}, 4));

test("a user's text stays text, and the user's names hide nothing", async () => {
  const source = `const P = ${twoTo(31) - 1n}n; // \u2028// @ts-expect-error \\u{41}
/** Ends early: * / \\ @__NO_SIDE_EFFECTS__ */
export function f(mul: bigint, r: { "a b": bigint; '"); throw 1; ("': bigint }, out: number): { "*/": bigint } {
  let sqr = /* @__PURE__ */ (mul * r["a b"]) % P;
  for (let Math = 0; Math < out; Math++) sqr = (sqr * sqr + r['"); throw 1; ("']) % P;
  return { "*/": sqr };
}`;
  const loaded = await compiled(source, { modulus: twoTo(31) - 1n, language: "js", only: [...BASICS, "f", "fInto"] });
  expectLikeSource(loaded.module, runSource(source), "f", [3n, { "a b": 5n, '"); throw 1; ("': 7n }, 3]);
  expect(loaded.code.match(/@__PURE__ \*\/ \(mul|@__NO_SIDE|@ts-|\u2028/)).toBeNull();
});

test.each([
  ["export const add = (a: bigint) => a;", /^formula\.ts:1:14: `add` cannot be exported, since .* has the name `add`/],
  [
    "export const f = (a: bigint) => a;\nexport function fInto(a: bigint) { return a; }",
    /^formula\.ts:2:17: .* `fInto`/,
  ],
  ["export const Math = (a: bigint) => a;", /the name `Math`/],
])("an export whose name is taken is refused: %s", async (source, message) => {
  await expect(compiledText(source, { modulus: 97n })).rejects.toThrow(message);
});

test("explain counts products and reductions, and names the lines that branch or index", async () => {
  const { path } = project({ "sample.ts": sampleFor(M) });
  const explanation = await explain({ modulus: M, formulas: path("sample.ts") });
  const [onCurve, turn, walk] = explanation.formulas;
  expect(turn).toMatchObject({
    compiled: { products: 4, reductions: 2 },
    naive: { products: 4, reductions: 4 },
    branches: [],
  });
  expect(turn.compiled.carries).toBeLessThan(turn.naive.carries / 2);
  expect(onCurve).toMatchObject({ compiled: { products: 3, reductions: 2 }, naive: { reductions: 3 } });
  expect(walk.branches).toEqual(["sample.ts:21", "sample.ts:24", "sample.ts:25"]);
  expect(walk.indexes).toEqual(["sample.ts:22", "sample.ts:24", "sample.ts:26"]);
  expect(formatExplanation(explanation)).toMatch(
    /\n {2}turn +4 \(4\) +2 \(4\) [\s\S]*turn neither branches nor indexes/,
  );
});

test("a misspelt formula in --only gets the right name suggested", async () => {
  const source = "export const twice = (a: bigint) => a + a;";
  await expect(compiledText(source, { modulus: 97n, only: ["twise"] })).rejects.toThrow(/Did you mean twice/);
});
