import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { expectAsInNode, installed, P, refusalOf, written } from "./support.js";

const TYPED = "/** @param {bigint} x */";

test("ES modules and CommonJS load each other as in Node, in cycles too", () => {
  const { formulas } = expectAsInNode({
    "f.js": `#!/usr/bin/env node
      import whole, { named } from "./common.cjs";
      import babel from "./babel.cjs";
      import * as all from "./stars.mjs";
      import seven, { count, early, step } from "./a.js";
      import Box from "./box.js";
      import data from "./data.json" with { type: "json" };
      const { late } = await import("./late.js");
      import { createRequire } from "node:module";
      import assert from "node:assert";
      const require = createRequire(import.meta.url);
      assert.strictEqual(require("./common.cjs"), whole);
      if (process.env.NODE_ENV !== "production") step();
      ${TYPED} export const common = (x) => [(assert(x !== 1n), whole.named(x)), named(x), babel.default * x, whole.fromEs, whole.table];
      ${TYPED} export const cycle = (x) => [early * x, count, seven(), all.b.LATE, all.renamed, late, new Box().v];
      ${TYPED} export default function json(x) { return data.none === null ? x * BigInt(data.k[1]) : 0n; }`,
    "common.cjs": `exports.first = 3n; var other = require("./other.cjs");
      exports.named = function (x) { return x * other.seen; }
      exports.fromEs = require("./plain.mjs").value; exports.table = BigInt(require("./data").k.length);
      try { require("not-installed"); } catch (error) { exports.table += 10n; }
      if (exports.table) return; exports.table = 0n;`,
    "other.cjs": 'module.exports = { seen: require("./common.cjs").first + 1n };',
    "plain.mjs": "export const value = 11n",
    "babel.cjs": 'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = 13n;',
    "stars.mjs":
      'export * as b from "./b.js"; export * from "./stars.mjs"; export { value as renamed } from "./plain.mjs";',
    "a.js": `import { LATE } from "./b.js"; export let count = LATE; export const step = () => { count++ }
      export const early = 19n; export default function () { return 7n; }`,
    "b.js": "export const LATE = 17n; import './c.js';",
    "c.js": 'import "./d.js"; export function hoisted() { return this ?? 2n; }',
    "d.js": 'import { hoisted } from "./c.js"; if (hoisted() !== 2n) throw new Error("not hoisted");',
    "box.js": `import { value } from "./plain.mjs";
      const hidden = (call) => { { var value = 2n } return call?.(value) }, shadow = (value) => ({ value });
      const sum = hidden((x) => x) + shadow(3n).value + ({ value }).value;
      export default class { v = sum * value }`,
    "late.js": "export const late = await Promise.resolve(23n);",
    "data.json": '{ "k": [1, "0x20"], "none": null, "unused": 1234567890123456789 }',
  });
  expect(formulas.map(({ name, isDefault }) => [name, isDefault])).toEqual([
    ["common", undefined],
    ["cycle", undefined],
    ["json", true],
  ]);
});

test("packages, exports, imports and paths are resolved, and listed without a path of the machine", () => {
  const exports = { ".": { browser: "./no.js", import: "./i.mjs", require: "./r.js" }, "./deep/*": "./lib/*.js" };
  const { reached, formulas } = expectAsInNode({
    "src/f.ts": `import { k } from "dual"; import { viaRequire, nested } from "@scope/old"; import deep from "dual/deep/x";
      import { A } from "@lib/a"; import { B } from "#b"; import { c } from "./c.js";
      import type { Felt } from "./types.js"; import type { Wide } from "./c.js";
      export const f = (x: Felt): Wide => [k * x, viaRequire, nested, deep(x), A, B, c.K, BigInt(c.Size.Large), c.Space.twice(x)];`,
    "package.json": '{ "type": "module", "imports": { "#b": "./lib/b.js" } }',
    "tsconfig.json": '{ /* comment */ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } } }',
    "lib/a.ts": "export const A: bigint = 5n;",
    "lib/b.js": "export const B = 6n;",
    "src/types.d.ts": "export type Felt = bigint;",
    "src/c.ts":
      'const path = /\\/*$/; export * as c from "./k.js"; export type Wide = bigint[]; export enum Unused { A }',
    "src/k.ts": `export const K = 7n; export enum Size { Small = 2, Large = Small * 4 } declare const absent: number;
      export namespace Space { export const TWO = 2n; export function twice(x: bigint): bigint { return x * TWO; } }
      export interface Only { x: bigint } export abstract class Shape { abstract area(): bigint; }`,
    ...installed(
      "dual",
      { exports, license: "MIT" },
      {
        "i.mjs": "export const k = 2n;",
        "r.js": "exports.k = 3n;",
        "lib/x.js": "module.exports = (x) => x * x;",
        LICENSE: "MIT License\n\nCopyright (c) 2020 A. Person\n\nThe above copyright notice shall be included.",
      },
    ),
    ...installed(
      "@scope/old",
      { main: "main" },
      {
        "main.js":
          'exports.viaRequire = require("dual").k; exports.nested = require("inner"); if (false) require("./never");',
        "never.js": "this is not JavaScript",
      },
    ),
    ...installed("inner", {}, { "index.js": "module.exports = 4n;" }, "node_modules/@scope/old/node_modules"),
  });
  expect(reached.map(({ path }) => path).sort()).toEqual(
    "../lib/a.ts ../lib/b.js @scope/old/main.js c.ts dual/i.mjs dual/lib/x.js dual/r.js f.ts inner/index.js k.ts".split(
      " ",
    ),
  );
  const dual = { name: "dual", version: "1.0.0", licence: "MIT", notices: ["Copyright (c) 2020 A. Person"] };
  expect(reached.find(({ path }) => path === "dual/r.js")?.package).toEqual(dual);
  expect(JSON.stringify([reached, formulas], (_, part) => (typeof part === "bigint" ? 0 : part))).not.toMatch(
    /node_modules|limbsmith-/,
  );
});

test.skipIf(process.platform === "win32")("a package that a workspace links is named as a package", () => {
  const { cwd, read } = written({
    "app/f.ts": 'import { K } from "field"; export const f = (x: bigint) => x * K;',
    ...installed(
      "field",
      { main: "src/index.ts" },
      { "src/index.ts": 'export * from "./k.js";', "src/k.ts": "export const K = 3n;" },
      "packages",
    ),
  });
  symlinkSync("../packages/field", `${cwd}/node_modules/field`);
  expect(read().reached.map(({ path }) => path)).toEqual(["f.ts", "field/src/index.ts", "field/src/k.ts"]);
});

test("closures keep their own variables, and the entry file can patch a library", () => {
  expectAsInNode({
    "f.ts": `import { inv } from "limbsmith/formula";
      import { Field, Fr, adders, bound, counter, lookup, tricky } from "./lib.js";
      Fr.inv = (a: bigint) => inv(a, ${P}n);
      counter.step();
      class Twice extends Field { constructor(private readonly by: bigint) { super(); } override scale(x: bigint) { return super.scale(x) * this.by; } }
      const twice = new Twice(2n);
      export const f = (x: bigint) => [Fr.div(3n, x), adders[0](x), adders[2](x), counter.read(), bound(x), twice.scale(x), lookup(), twice.arrow(), ...tricky()];`,
    "lib.js": `import { createHash, randomBytes } from "node:crypto"
      import { EventEmitter } from "events"
      export class Field { #k = 5n; static #unit = 3n; #times(x) { return x * this.#k } arrow = () => this.#k
        scale(x) { return this.#times(x) * Field.#unit } }
      class Noisy extends EventEmitter { async send() { return randomBytes(4) } *all() {} }
      export const Fr = { inv(a) { return randomBytes(a) }, div(a, b) { return a * this.inv(b) } }
      export const adders = []
      for (let i = 0n; i < 3n; i++) adders.push((x) => x + i)
      export const counter = (function () { var n = 0n; return { step() { n++ }, read: () => n } })()
      export const bound = function (a, x) { return this.k * a * x }.bind({ k: 2n }, 3n)
      const cache = new WeakMap([[Fr, 9n]]), names = new Map([["a", 4n]])
      export const lookup = () => cache.get(Fr) + names.get("a")
      const unused = () => {}
      [1].forEach(unused)
      const bytes = (list) => [...list].reduce((sum, byte) => sum * 256n + BigInt(byte), 0n)
      const low = -(2n ** 90n), high = -1e20
      const values = [bytes(Array.from(atob("AP8AgA=="), (c) => c.charCodeAt(0))), bytes(new TextEncoder().encode("a\\0π")),
        BigInt("0x" + createHash("sha256").update("a").update(Buffer.from("00ff", "hex")).digest("hex")),
        BigInt(Buffer.from("AQIDBA==", "base64").readUInt32LE(0)), BigInt(new TextDecoder().decode(Uint8Array.of(49, 50))),
        BigInt.asUintN(255, -3n), low < high ? 1n : 0n, BigInt(Math.round(Math.sin(1) * 2 ** 53)), BigInt(unused.name.length)]
      console.log("ignored")
      export const tricky = () => values`,
  });
});

const TABLE = "export const table = [1n];";
const USES_TABLE = 'import { table } from "./table.js"; export const f = (x: bigint) => x * table[0];';
const INIT = 'import { table } from "./table.js"; table[0] = 2n; export type T = bigint;';

test.each([
  ['import { type T } from "./init.js";', 2n, 1],
  ['import type { T } from "./init.js";', 1n, 0],
  ['import { type T } from "./init.js"; import "./init.js";', 2n, 0],
])("after %s the table is as Node has it, with a warning where tools differ", (line, value, warnings) => {
  const [formula] = written({ "f.ts": `${line}\n${USES_TABLE}`, "table.ts": TABLE, "init.ts": INIT }).read().formulas;
  expect(evaluateFormula(formula, P, [1n])).toBe(value);
  expect(formula.warnings ?? []).toEqual(Array(warnings).fill(expect.stringMatching(/^f\.ts:1:1: Node runs the file/)));
});

test.each([
  ["in a function", "export const f = (x: bigint) => x * BigInt(c.k[1]);"],
  ["at the top level", "const K = c.k.map(BigInt); export const f = (x: bigint) => x * K[1];"],
  ["beside a class", "class A {} export const f = (x: bigint) => x * BigInt(c.k[1]);"],
])("a number that JSON rounds is refused %s", (_, text) => {
  const files = {
    "f.ts": `import c from "./c.json";\n${text}`,
    "c.json": '{ "k": [9007199254740992, 1234567890123456789] }',
  };
  expect(refusalOf(files)).toMatch(/^f\.ts:2:\d+: .*c\.json:1:27.* round/);
});

test.each([
  [
    { "src/f.ts": 'import "./lib/a";', "src/lib/a.ts": '\nimport "./b.js";' },
    /^src\/lib\/a\.ts:2:8: there is no file "\.\/b\.js"/,
  ],
  [{ "f.ts": 'import "absent";' }, /^f\.ts:1:8: the package "absent" is not found/],
  [{ "f.ts": 'import "p/x";', ...installed("p", { exports: "./i.js" }, {}) }, /"p\/x" is not among the `exports`/],
  [{ "f.ts": 'import "./a*/b";' }, /^f\.ts:1:8: .*asterisk/],
  [
    { "f.ts": 'import "p";', ...installed("p", {}, { "index.js": "\nlet 1;" }) },
    /^node_modules\/p\/index\.js:2:\d+: syntax error/,
  ],
  [{ "f.ts": 'import "./c.json";', "c.json": "[1,]" }, /^c\.json:1:4: this is not JSON.*\nJSON has keys/],
  [{ "f.ts": 'import "./c.json";', "c.json": "[12n]" }, /this is not JSON.*\nWrite large integers as strings/],
  [{ "f.ts": 'const a = 1;\nthrow new RangeError("no");' }, /^f\.ts:2:1: the top level throws RangeError: no/],
  [
    { "f.ts": "Array.prototype.at = () => 1n;\nexport const f = (x: bigint) => [x].at(0);" },
    /^f\.ts:2:37: the top level changes `Array.prototype.at`/,
  ],
])("files that cannot load are refused with their place: %#", (files, message) => {
  expect(refusalOf(files)).toMatch(message);
});
