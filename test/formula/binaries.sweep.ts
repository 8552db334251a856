import { beforeAll, describe, expect, test } from "vitest";
import type { GenerateOptions } from "../../generator/index.js";
import { load } from "../support/modules.js";
import { compiled, compiledText, expectLikeSource, type WithFormulas } from "./compiled.js";
import { runSource } from "./front/run-source.js";
import { EXACT } from "./language/cases.js";
import { CASES, compareWithSource, P } from "./language/compare.js";

const TARGETS: [string, GenerateOptions][] = [
  ["limbs", { wasm: true }],
  ["bigint", { wasm: true, target: "bigint" }],
];

/** Products in loops that never run, by which any formula seems to gain from WebAssembly. */
const BALLAST = `let w = 3n;
  for (let i = 0; i < turns; i++) for (let j = 0; j < turns; j++) for (let k = 0; k < turns; k++)
    for (let l = 0; l < turns; l++) w = (w * w * w * w * w) % ${P}n;`;

function inBinaries(code: string, name: string): boolean {
  return new RegExp(String.raw`const ${name}\$formula[^;]*wasm: \{`).test(code);
}

describe.each(TARGETS)("the binaries of a module on %s", (target, options) => {
  // The two targets share their binaries' code. Exact integers are what would otherwise stay in JavaScript.
  const cases = CASES.filter(({ name }, index) =>
    target === "limbs" ? index % 12 === 1 : name in EXACT || index % 4 === 0,
  );
  let loaded: { code: string; module: WithFormulas };

  beforeAll(async () => {
    const entries = cases.map(({ parameters }, index) => {
      const names = [...parameters.matchAll(/(?:^|, )(\w+):/g)].map(([, name]) => name);
      return `import { f as case${index} } from "./case${index}.js";
        export function f${index}(turns: number, ${parameters}) {
          const value = case${index}(${names}); ${BALLAST} return { w, value }; }`;
    });
    const files = Object.fromEntries(cases.map(({ source }, index) => [`case${index}.ts`, source]));
    const only = ["backend", ...cases.map((_, index) => `f${index}`)];
    loaded = await compiled({ "all.ts": entries.join("\n"), ...files }, { ...options, modulus: P, only });
  }, 300_000);

  test.for(cases.map((each, index) => ({ ...each, index })))("agree with the source: $name", (each) => {
    expect(inBinaries(loaded.code, `f${each.index}`)).toBe(true);
    compareWithSource(each, (args) => loaded.module[`f${each.index}`](0, ...args).value);
  });
});

const SOURCE = (m: bigint): string => `import { inv, mod } from "limbsmith/formula";
const P = ${m}n;
export function divide(a: bigint, b: bigint) {
  let x = a;
  for (let i = 0; i < 100; i++) x = (x * x + b) % P;
  return { isZero: mod(a - b, P) === 0n, quotient: mod(x * inv(b, P), P) };
}
export function single(a: bigint, b: bigint) { return (a * b) % P; }
export function powers(x: bigint, count: number, index: number) {
  const list = [x];
  for (let i = 1; i < count; i++) list.push((list[i - 1]! * x) % P);
  return list[index]!;
}
export function blank(x: bigint, count: number) {
  const list: bigint[] = new Array(count).fill(x);
  for (let i = 1; i < count; i += 1 << 16) list[i] = (list[i - 1]! * x) % P;
  return list[1]!;
}
export function rows(x: bigint, count: number) {
  const kept: bigint[] = [];
  for (let i = 0; i < count; i++) {
    const row: bigint[] = new Array(1000 + (i & 7)).fill(x);
    row[i % 1000] = (x * x) % P;
    kept.push((row[i % 1000]! * row[(i + 1) % 1000]! + BigInt(i)) % P);
  }
  return kept.reduce((sum, each) => (sum * x + each) % P, 0n);
}`;

const EXPORTS = ["divide", "single", "powers", "blank", "rows"]
  .flatMap((name) => [name, `${name}Into`])
  .concat("MODULUS", "create", "fromBigInt", "toBigInt");

const MODULI: [string, bigint, GenerateOptions][] = [
  ["a prime", 2n ** 255n - 19n, { wasm: true, target: "bigint" }],
  ["a composite", 3n * 5n * (2n ** 127n - 1n), { wasm: true }],
  ["an even number", 2n ** 130n + 6n, { wasm: true, language: "js" }],
  ["a power of two", 2n ** 64n, { wasm: true, target: "bigint", language: "js" }],
];

describe.each(MODULI)("formulas in WebAssembly modulo %s", (_, m, options) => {
  const source = runSource(SOURCE(m));
  let code: string;
  let module: WithFormulas;

  beforeAll(async () => {
    ({ code, module } = await compiled(SOURCE(m), { ...options, modulus: m, only: EXPORTS }));
  }, 120_000);

  test("test for zero and invert, at the edges too", () => {
    expect(inBinaries(code, "divide")).toBe(true);
    const edges = [0n, 1n, 2n, 3n, 5n, -1n, m - 1n, m, m + 1n, m / 2n, -m, 2n ** 64n, 2n ** 300n + 1n];
    for (const a of edges) for (const b of edges) expectLikeSource(module, source, "divide", [a, b]);
  });

  test("leave a single product on bigint, where there are no limbs", () => {
    expect(inBinaries(code, "single")).toBe(options.target !== "bigint");
    expectLikeSource(module, source, "single", [m - 1n, m - 2n]);
  });

  test("grow an array, and name the line, the index and the length of a bad access", () => {
    expect(inBinaries(code, "powers")).toBe(true);
    expectLikeSource(module, source, "powers", [7n, 70_000, 69_999]);
    expect(() => module.powers(7n, 5, 5)).toThrow(/formula\.ts:12: index 5 .* length of 5/);
    expect(() => module.powers(7n, 5, -1)).toThrow(RangeError);
  });

  test("refuse an array past the limit, and still work", () => {
    expect(() => module.blank(2n, 2 ** 30)).toThrow(/formula\.ts:15: .* limit/);
    expect(() => module.blank(2n, -1)).toThrow(RangeError);
    expectLikeSource(module, source, "blank", [3n, 4]);
  });

  test.runIf(m === 2n ** 255n - 19n)("start afresh after a call that took much memory", () => {
    expect([module.blank(3n, 2 ** 22), module.blank(5n, 2)]).toEqual([9n, 25n]);
  });

  test("keep an array whole that grows while younger ones come and go", () => {
    expectLikeSource(module, source, "rows", [m - 2n, 300]);
  });
});

describe("a module with formulas in WebAssembly", () => {
  const m = 2n ** 255n - 19n;
  const options: GenerateOptions = { modulus: m, wasm: true, target: "bigint" };

  test("carries no code for arrays or exact integers unless a formula has them", async () => {
    const code = await compiledText(SOURCE(m), { ...options, only: ["divide"] });
    expect(code).not.toMatch(/WASM_HEAP|WASM_BIGINTS|FORMULA_EXACTS|WASM_BINARY/);
    expect(load<WithFormulas>(code).module.divide(1n, 1n).isZero).toBe(true);
    expect(inBinaries(code, "divide")).toBe(true);
  });
});

test("a formula with routines still runs on lanes", async () => {
  const m = 2n ** 127n - 1n;
  const text = `const P = ${m}n;
    function stir(x: bigint, y: bigint, n: number): [bigint, bigint, number] {
      for (let i = 0; i < n; i++) x = (x * [y, x, 5n][i % 3]! + 1n) % P;
      ${"[x, y] = [(x * y + 3n) % P, (y * y + x) % P];\n".repeat(60)}
      return [x, y, n + 1];
    }
    export function f(x: bigint, y: bigint, n: number) {
      [x, y, n] = stir(x, y, n);
      [y, x, n] = stir(y, y, n);
      if (n === 9) throw new Error("nine");
      return stir(stir(x, 7n, 2)[0], y, n)[1];
    }`;
  const only = ["fEach", "vectorFromBigInts", "vectorToBigInts"];
  const { code, module } = await compiled(text, { modulus: m, wasm: true, vectors: true, only });
  expect(code).toContain("stir$routine");
  expect(code).toContain("runOnLanes(call, fEach$formula)");
  const [xs, ys] = [
    [0n, 1n, m - 1n, 5n, 2n ** 100n],
    [3n, m - 2n, 0n, 5n, 77n],
  ];
  const out = module.vectorFromBigInts(xs);
  module.fEach(out, out, module.vectorFromBigInts(ys), 4);
  expect(module.vectorToBigInts(out)).toEqual(xs.map((x, i) => runSource(text).f(x, ys[i], 4)));
  expect(() => module.fEach(out, out, out, 7)).toThrow("nine");
});
