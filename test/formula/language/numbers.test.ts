import { describe, expect, it } from "vitest";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { readFormulas } from "../../../generator/formula/front/index.js";
import { runSource, sourcesOf } from "../front/run-source.js";
import { P, sourceOf } from "./compare.js";

const around = (centres: number[]) => centres.flatMap((x) => [x - 1, x, x + 1]).filter((x) => x < 2 ** 31);
const SMALL = around([-9, -6, -3, 0, 3, 6, 9]);
const POSITIVE = [
  ...around(Array.from({ length: 31 }, (_, k) => 2 ** (k + 1))),
  ...around(Array.from({ length: 21 }, (_, k) => Math.round(Math.E ** (k + 1)))),
  ...around([9, 1000 ** 2, 46_340 ** 2]),
];
const NATURAL = [0, ...POSITIVE];
const ANY = [...NATURAL, ...POSITIVE.map((x) => -x), -(2 ** 31)];

const compile = (body: string) => readFormulas(sourcesOf(sourceOf("n: number, k: number", body)), P).formulas[0];
const signless = (value: unknown): unknown => (Array.isArray(value) ? value.map(signless) : value === 0 ? 0 : value);

function expectAsSource(body: string, ns: number[], ks: number[]): void {
  const [formula, { f }] = [compile(body), runSource(sourceOf("n: number, k: number", body))];
  const pairs = ns.flatMap((n) => ks.map((k) => [n, k]));
  expect(pairs.map((args) => [args, signless(evaluateFormula(formula, P, args))])).toEqual(
    pairs.map((args) => [args, signless(f(...args))]),
  );
}

const COMPARISONS =
  "x < k, x <= k, x > k, x >= k, k < x, k <= x, k > x, k >= x, x === k, k != x, x < BigInt(k), x == BigInt(k)";
const TESTS = `${COMPARISONS}, Number.isInteger(x), x | 0, ~x, k << x, [7, 8, 9][x] ?? -1`;
const ROUNDINGS = "Math.floor(x), Math.ceil(x), Math.trunc(x), x % 1 === 0, x % 1 < 0";

describe("a number that may not be whole is rounded, compared and used as an index as in the source", () => {
  it.each([
    ["n / 2", ANY],
    ["n / -3", ANY],
    ["n / (k | 1)", SMALL],
    ["k + n / 4 - 1", SMALL],
    ["k - n / 3", SMALL],
    ["Math.sqrt(n)", NATURAL],
    ["Math.log2(n)", POSITIVE],
    ["Math.log(n)", POSITIVE],
    ["3 - Math.log2(n)", POSITIVE],
    ["Math.log(n) - 2", POSITIVE],
  ])("%s", (x, ns) => expectAsSource(`const x = ${x}; return [${TESTS}, ${ROUNDINGS}];`, ns, [-3, -1, 0, 1, 2, 5, 30]));

  it("also where it is the logarithm of 0", () => {
    const widths = "Math.max(k, Math.floor(Math.log2(n)) - 2), Math.max(Math.ceil(Math.log(n)), 1)";
    expectAsSource(`const x = Math.log2(n); return [${TESTS}, ${widths}];`, [0, 1, 2, 77], SMALL);
  });

  it("also in a function that it is passed to, and as any other once it is known to be whole", () => {
    const body = `const below = (x: number) => { let count = 0; while (count < x) count++; return count; };
      const bits = Math.log2(n); if (!Number.isInteger(bits)) return [below(bits), below(k / 2)]; return [bits * k, bits];`;
    expectAsSource(body, NATURAL, SMALL);
  });
});

it.each([
  ["Math.clz32(n), Math.sign(n), Math.imul(n, k), Math.imul(n, 0x9e3779b9)", ANY, [0, -1, 65_537, 2 ** 31 - 1]],
  ["n ** k, Math.pow(2, k), n ** 3", SMALL, [0, 1, 2, 5, 9]],
  ["n ** k", [-2, -1, 0, 1], [30, 31]],
])("%s is the source's", (list, ns, ks) => expectAsSource(`return [${list}];`, ns, ks));

it.each([
  ["Math.floor(Math.log2(n))", 0],
  ["Math.log2(n) < k", -1],
  ["Math.floor(Math.sqrt(n))", -1],
  ["2 ** n", -1],
  ["2 ** n", 31],
  ["BigInt(n / 2)", 3],
  ["new Array(n / 2).fill(0)", 3],
])("%s throws for %d, where there is no such integer", (expression, n) => {
  expect(() => evaluateFormula(compile(`return ${expression};`), P, [n, 0])).toThrow(RangeError);
});

it.each([
  "return n / 2;",
  "return Math.floor(2 * (n / 2));",
  "return Math.floor(n / k + n);",
  "return n / 2 < k / 3;",
  "return n / 2 < 0.75;",
  "return Math.round(Math.sqrt(n));",
  "let x = n / 2; if (k > 0) x = 1; return x < k;",
  "let x = n / 2; for (let i = 0; i < k; i++) { if (x < i) return i; x = i; } return 0;",
  "const pick = (x = 0) => x < 1; return pick(n / 2);",
  "const x = n / 2; if (!Number.isInteger(x)) return x; return 0;",
])("a fraction that the code would keep is refused: %s", (body) => {
  expect(() => compile(body)).toThrow("can give a fraction");
});

it.each(["n ** 0.5", "0.5 ** n", "Math.pow(n, 1.5)"])("%s is refused", (expression) => {
  expect(() => compile(`return Math.floor(${expression});`)).toThrow("not a 32-bit integer");
});
