import { describe, expect, test } from "vitest";
import { evaluateFormula } from "../../../../generator/formula/evaluate.js";
import { CONSTRUCTS, fileOf } from "../language.js";
import { reduced, runSource } from "../run-source.js";
import { compile, P, PRELUDE, sampleArguments } from "../support.js";

test.each(Object.entries(CONSTRUCTS))("the language has %s", (_, construct) => {
  const source = PRELUDE + fileOf(construct);
  const [formula] = compile(source);
  const { f } = runSource(source);
  for (let seed = 0; seed < 20; seed++) {
    expect(evaluateFormula(formula, P, sampleArguments(seed))).toEqual(reduced(f(...sampleArguments(seed)), P));
  }
});

describe("a RangeError at run time, even where the value is not used", () => {
  test.each([
    ["v[n];", 2, 3],
    ["v[n];", 0, -1],
    ["[...v][n] = a;", 2, 3],
    ["k[n];", 1, 2],
    ["[[a], [b]][0][n];", 0, 1],
    ["[[a, a], [b, b]][n >> 4][n];", 1, 2],
    ["n + 1;", 2 ** 31 - 2, 2 ** 31 - 1],
    ["-n;", 1 - 2 ** 31, -(2 ** 31)],
    ["Math.abs(n);", 1 - 2 ** 31, -(2 ** 31)],
    ["n * n;", 46340, 46341],
    ["n >>> 0;", 0, -1],
    ["5 % n;", 1, 0],
    ["Math.floor(n / -1);", 1 - 2 ** 31, -(2 ** 31)],
    ["flag ? v[n] : a;", 2, 3],
    ["flag && k[n] > 0;", 1, 2],
  ])("%s takes %i and not %i", (statement, good, bad) => {
    const [formula] = compile(PRELUDE + fileOf(`${statement} return a;`));
    const run = (n: number) => evaluateFormula(formula, P, [1n, 2n, [3n, 4n, 5n], n, true, Uint8Array.of(6, 7)]);
    expect(run(good)).toBe(1n);
    expect(() => run(bad)).toThrow(RangeError);
  });
});

describe("files", () => {
  const files = {
    "main.ts": `import table from "./data/table.json" with { type: "json" };
      import * as field from "./field.js";
      import { type Pair, Point, square as sqr } from "./lib";
      export { cube } from "./lib/index.js";
      const C = table.rounds.map(BigInt);
      /**
       * Adds a constant.
       *
       * @param p a point
       */
      export const shifted = ({ x, y }: Point, argument1: Pair<bigint>): Pair<bigint> => [sqr(x) + C[1], (y * argument1[0]) % field.P];
      function hidden(x: bigint): bigint[] { return [x]; }
      export { hidden as listed };`,
    "data/table.json": '{ "rounds": ["0x10", 17], "note": null }',
    "field.ts": `export const P = ${P}n;`,
    "lib/index.ts": `export * from "./types.js";
      export const square = (x: bigint) => x * x;
      export function cube(x: bigint) { return x * square(x); }`,
    "lib/types.ts": `interface Base { readonly x: bigint }
      export interface Point extends Base { y: bigint }
      export type Pair<T> = Readonly<[first: T, second: T]>;`,
  };

  test("constants, functions and types come from imports", () => {
    const formulas = compile(files);
    expect(formulas.map(({ name }) => name)).toEqual(["cube", "shifted", "listed"]);
    expect(evaluateFormula(formulas[0], P, [3n])).toBe(27n);
    expect(evaluateFormula(formulas[1], P, [{ x: 3n, y: -1n }, [2n, 0n]])).toEqual([26n, P - 2n]);
  });

  test("a function keeps its place, its comment, its names and its spelling", () => {
    const [cube, shifted, listed] = compile(files);
    expect(cube.origin).toEqual({ file: "lib/index.ts", line: 3 });
    expect(shifted.documentation).toBe("Adds a constant.\n\n@param p a point");
    expect(shifted.parameters.map(({ name }) => name)).toEqual(["argument1_", "argument1"]);
    expect([shifted.result, listed.result]).toMatchObject([{ spelling: "tuple" }, { spelling: "array" }]);
  });
});
