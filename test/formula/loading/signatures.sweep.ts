import { expect, test } from "vitest";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import type { Formula, Shape } from "../../../generator/formula/program.js";
import { installed, P, refusalOf, written } from "./support.js";

function spelt(shape: Shape): string {
  if (shape.kind === "list") return `[${shape.items.map(spelt)}]`;
  if (shape.kind === "object") return `{${shape.fields.map(({ name, shape: part }) => `${name}:${spelt(part)}`)}}`;
  if (shape.kind === "array") return shape.type === "Array" ? `${spelt(shape.item)}[]` : shape.type;
  return shape.kind === "residue" ? "bigint" : shape.kind;
}

const signatures = (formulas: readonly Formula[]): string[] =>
  formulas.map(
    ({ name, parameters }) => `${name}(${parameters.map((one) => `${one.name} ${spelt(one.shape)}`).join(", ")})`,
  );

test("signatures are those that TypeScript's checker sees", () => {
  const { formulas } = written({
    "f.ts": `import type { Point } from "typed"; import type * as all from "@/types";
      declare const brand: unique symbol;
      type Felt = bigint & { readonly [brand]: true };
      type Op = (a: bigint, flag: boolean) => [bigint, bigint];
      const ORIGIN = { x: 0n, y: 0n };
      export const branded = (a: Felt, k: Uint8Array & { __brand: "key" }, p: Point & { __tag: "p" }) => a * p.x * BigInt(k.length);
      export const record = (p: Record<"x" | "y", Felt>, q: Pick<Point, "y">, r: typeof ORIGIN, s: all.Pair) => p.x + q.y + r.x + s[1];
      export const given: Op = (a, flag) => [a, flag ? a : 0n];
      export const merged = (a: { p: { x: bigint } } & { p: { y: bigint } }) => ({ ...a.p });
      export const bounded = <T extends bigint>({ x }: { x: T }, sign: 1 | -1) => x * BigInt(sign);
      export const lists = (a: Felt[], b: readonly Point[], c: Array<bigint[]>, d: Uint32Array) => a.length + b.length + c.length + d.length;
      export const bound = ((k: bigint, x: bigint) => k * x).bind(null, 3n);
      export { square } from "typed";
      export default function cube(x: Felt) { return x ** 3n; }`,
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
    "lib/types.ts": "export type Pair = [bigint, bigint];",
    ...installed(
      "typed",
      {},
      {
        "index.js": "exports.square = (p) => p.x * p.x;",
        "index.d.ts":
          "export interface Point { x: bigint; y: bigint } export declare function square(point: Point): bigint;",
      },
    ),
  }).read();
  expect(signatures(formulas).sort()).toEqual([
    "bound(argument1 bigint)",
    "bounded(argument1 {x:bigint}, sign number)",
    "branded(a bigint, k Uint8Array, p {x:bigint,y:bigint})",
    "cube(x bigint)",
    "given(a bigint, flag boolean)",
    "lists(a bigint[], b {x:bigint,y:bigint}[], c bigint[][], d Uint32Array)",
    "merged(a {p:{x:bigint,y:bigint}})",
    "record(p {x:bigint,y:bigint}, q {y:bigint}, r {x:bigint,y:bigint}, s [bigint,bigint])",
    "square(point {x:bigint,y:bigint})",
  ]);
  const merged = formulas.find(({ name }) => name === "merged") as Formula;
  expect(evaluateFormula(merged, P, [{ p: { x: 1n, y: 2n } }])).toEqual({ x: 1n, y: 2n });
});

test("a CommonJS entry file has its types in JSDoc", () => {
  const { formulas } = written({
    "f.cjs": `/** @typedef {{ x: bigint, y: bigint }} Point */
      /** @param {Point} p\n * @param {[bigint, bigint]} k */
      function dot(p, k) { return p.x * k[0] + p.y * k[1]; }
      /** @type {(a: bigint) => bigint} */
      const twice = (a) => a + a;
      module.exports = { dot, twice };`,
  }).read();
  expect(signatures(formulas)).toEqual(["dot(p {x:bigint,y:bigint}, k [bigint,bigint])", "twice(a bigint)"]);
});

const MIXED = {
  "src/f.ts": `import { half } from "./lib.js";
export function f(x: bigint): bigint {
  const square = x * x;
  const a = half(square * square % ${P}n);
  const b = a + 1n;
  const c = fetch(x);
  return b + c;
}
export const g = (x: string) => x;
export const h = (x: bigint) => x + 1n;
export async function later() {}`,
  "src/lib.ts": "export const half = (x: bigint) => third(x);\nconst third = (x: bigint) => x * missing;",
};

test("a run gives all its refusals, each with the calls that reached it", () => {
  const places = refusalOf(MIXED).match(/^(?: {2}called at )?src\S+/gm);
  expect(places).toEqual([
    "src/lib.ts:2:34:",
    "  called at src/lib.ts:1:36:",
    "  called at src/f.ts:4:13:",
    "src/f.ts:6:13:",
    "src/f.ts:9:19:",
  ]);
});

test("exports that `only` leaves out are not read", () => {
  const { formulas, skipped } = written(MIXED).read(["hInto", "mul"]);
  expect([formulas.map(({ name }) => name), skipped]).toEqual([["h"], ["f", "g"]]);
});
