import { describe, expect, test } from "vitest";
import { InputError } from "../../../../generator/common/errors.js";
import { fileOf } from "../language.js";
import { compileOrRefuse, PRELUDE } from "../support.js";

function refusalOf(files: string | Record<string, string>): string {
  const result = compileOrRefuse(files);
  return result instanceof InputError ? result.message : "compiled";
}

test("a refusal names the file, the line, the column and the fix", () => {
  expect(refusalOf({ "curve.ts": "export function f(x: bigint, y: bigint) {\n  return x / y;\n}" })).toBe(
    'curve.ts:2:12: `/` on residues is integer division, which has no meaning modulo P.\nWrite x * inv(y, P), with inv from "limbsmith/formula".',
  );
});

describe("inside a function", () => {
  test.each([
    ["return a >> 1n;", "`>>` on residues"],
    ["return a & 1n;", "`&` on residues"],
    ["return a < b;", "`<` on residues"],
    ["return a < 0n ? a + 1n : a;", "`<` on residues"],
    ["return a % 2n;", "anything but the modulus"],
    ["return inv(a, P + 2n);", "anything but the modulus"],
    ["return mod(3n, a);", "anything but the modulus"],
    ["return mod(a);", "Write mod(x, P)"],
    ["return a === b;", "(a - b) % P === 0n"],
    ["return a === 0n;", "(a - b) % P === 0n"],
    ["return a ? 1 : 0;", "(a - b) % P === 0n"],
    ["return a % P === b % P;", "keeps the sign"],
    ["return a % P === 1n;", "keeps the sign"],
    ["return mod(a, P) === P;", "congruent"],
    ["return mod(a, P) === -1n;", "congruent"],
    ["return (flag ? P : 0n) === 0n;", "congruent"],
    ["let x = 0n; for (const _ of k) x += 1n; return x === 0n;", "congruent"],
    ["let x = mod(a, P); for (const _ of k) x = (x - b) % P; return x === 1n;", "congruent"],
    ["return a ** b;", "exponent must be"],
    ["return pow(a, flag ? 2n : 3n, P);", "exponent must be"],
    ["return a ** -1n;", "negative exponent"],
    ["return -a ** 2n;", "syntax error"],
    ["return Number(a);", "residue into a number"],
    ["return a * 2;", "a bigint and a number"],
    ["return v[0n];", "an index cannot be a bigint"],
    ["return v === v;", "an array and an array"],
    ["return n == flag;", "between different types"],
    ["return n / 2;", "Math.floor(a / b)"],
    ["return 2 ** n;", "1 << n"],
    ["return n + 0.5;", "not a 32-bit integer"],
    ["return 2 ** 31;", "not a 32-bit integer"],
    ["return flag ? 2 ** 31 : 0;", "32-bit integer"],
    ["return 1n / 0n;", "throws when it runs"],
    ['return BigInt("twelve");', "throws when it runs"],
    ["return v[3];", "index 3 is out of range"],
    ["return k[n] === undefined;", "Compare the index with the length"],
    ["return { a }.b;", "no field `b`"],
    ["const o = { a }; o.b = b; return o;", "no field `b`"],
    ["return new Array(2)[0];", "may not have been assigned"],
    ["return new Array(n).fill(a);", "known at build time"],
    ["const x = []; for (const _ of k) x.push(a); return x;", "depends on a run-time value"],
    ["return flag ? [a] : [a, b];", "depends on a run-time value"],
    ["return v.filter((x) => x % P === 0n);", "depends on a run-time value"],
    ["return v.slice(n);", "known at build time"],
    ["return [...k];", "Read bytes by index"],
    ["return k.slice(1);", "`slice` of bytes"],
    ["return [].map(a);", "cannot be called"],
    ["return v.sort();", "`sort` of an array"],
    ["return flag ? a : n;", "a number or a bigint"],
    ["if (flag) return a;", "a bigint or undefined"],
    ["a * b;", "cannot give undefined"],
    ["return k;", "cannot give an array of bytes"],
    ["return (flag ? () => a : () => b)();", "chosen at run time"],
    ["v[0] = a; return v;", "change an argument"],
    ["k[0] &= 248; return a;", "as you read it"],
    ["(flag ? v : [a, a, a]).reverse(); return a;", "change an argument"],
    ["let x = [a, a, a]; for (const _ of k) { x[0] = b; x = v; } return x;", "change an argument"],
    ["const T = [1n]; --- T[0] += a; return T;", "top-level data"],
    ["let calls = 0; --- return calls++;", "top-level data"],
    ["const [x, y] = [[a], [b]]; (flag ? x : y)[0] = 1n; return x;", "through another reference"],
    [
      "let [x, y] = [[a], [b]]; for (const _ of k) { x[0] = y[0] + 1n; b += y[0]; y = x; } return b;",
      "through another reference",
    ],
    ["const count = () => { let i = 0; while (i !== n) i++; return a; }; return flag ? count() : b;", "use `if`"],
    ["const g = (x: bigint): bigint => (flag ? x : g(x)); return g(a);", "is recursive"],
    ["while (true) a = (a * a) % P;", "never returns"],
    ["if (flag) throw new Error(); return a;", "`throw` can be reached"],
    ["a = later; const later = b; return a;", "before its declaration"],
    ["const c = a; c = b; return c;", "is a constant"],
    ["let c = a; let c = b; return c;", "declared twice"],
    ["return flog;", "flag"],
    ["console.log(a); return a;", "`console` is not declared"],
    ["return Math.random();", "`random` of `Math`"],
    ["if (false) { var P = 5n; } return a % P;", "only `const` and `let`"],
    ["switch (n) { default: return a; }", "Use `if`"],
    ["try { return a; } finally {}", "not part of the formula language"],
    ["for (const i in v) return a;", "`for…in`"],
    ["return new Uint8Array(2);", "new Array(n).fill(0)"],
    ["return v?.[0];", "`?.`"],
    ["return this;", "`this`"],
    ["return { get x() { return a; } };", "name: value"],
    ["return { __proto__: v };", "prototype"],
    ["return a + b as bigint * a;", "parentheses"],
    ["break;", "nowhere to go"],
    ["return a +;", "syntax error"],
  ])("%s", (body, message) => {
    expect(refusalOf(PRELUDE + fileOf(body))).toContain(message);
  });
});

describe("in a file", () => {
  test.each([
    ["export const A = 1n;", "exports no function"],
    ["", "exports no function"],
    ["export default function (x: bigint) { return x; }", "needs a name"],
    ["export const f = (x) => x;", "has no type"],
    ["export const f = (x: bigint[]) => x[0];", "Write a tuple"],
    ["export const f = (x: { all: ReadonlyArray<bigint> }) => 0;", "Write a tuple"],
    ["export const f = (x: string) => 0;", "cannot take `string`"],
    ["export const f = (x: bigint | number) => 0;", "cannot take"],
    ["export const f = (x: { y?: bigint }) => 0;", "nothing optional"],
    ["export const f = (x = 1n) => x;", "required"],
    ["export const f = (...xs: [bigint]) => 0;", "fixed list"],
    ["export const f = <T>(x: T) => 0;", "cannot take `T`"],
    ["type T = [T]; export const f = (x: T) => 0;", "nested more than"],
    ["export async function f() { return 0; }", "`async`"],
    ["export function* f() { return 0; }", "generator"],
    ["class A {}", "a class"],
    ["enum A { B }", "an enum"],
    ['import { readFileSync } from "node:fs";', "cannot import the package"],
    ['import { A } from "./missing.js";', "there is no file"],
    ['import { sqrt } from "limbsmith/formula"; export const f = () => sqrt(1n);', "exports no value `sqrt`"],
    ['export { inv } from "limbsmith/formula";', "no function of the formula's own"],
    ["export const f = (x: bigint) => inv(x, 7n);", 'from "limbsmith/formula"'],
  ])("%s", (text, message) => {
    expect(refusalOf(text)).toContain(message);
  });

  test("files that import each other", () => {
    expect(refusalOf({ "a.ts": 'import "./b.js";', "b.ts": 'import "./a.js";' })).toMatch(
      /^b.ts:1:8: these files import each other/,
    );
  });

  test("broken JSON", () => {
    expect(refusalOf({ "a.ts": 'import c from "./c.json";', "c.json": "[\n  1n]" })).toMatch(
      /^c.json:2:4: this is not JSON/,
    );
  });
});

describe("limits", () => {
  const nest = (open: string, middle: string, close: string, depth: number) =>
    open.repeat(depth) + middle + close.repeat(depth);
  test.each([
    ["brackets", `return ${nest("[", "a", "]", 300)};`, "nested more than 200"],
    ["more brackets than the parser takes", `return ${nest("(-", "a", ")", 20_000)};`, "nested"],
    ["data", "let x = [a]; const y = [x]; x[0] = y; return x;", "nested more than 200"],
    ["calls", "const g = (i: number): number => g(i + 1); const A = g(0); --- return a;", "nested more than 200"],
    ["operations", "return Array.from({ length: 60_000 }, () => a * b)[0];", "more than 50,000 operations"],
    ["an array", "return new Array(1e9);", "more than 65,536 entries"],
    ["a constant", "return 3n ** 10n ** 12n;", "more than 262,144 bits"],
    ["a shift", "return 1n << 10n ** 12n;", "more than 262,144 bits"],
    ["a literal", `return 0b${"1".repeat(500_000)}n;`, "too long"],
    ["a string", 'let s = "ab"; for (;;) s += s; --- return a;', "more than 65,536 characters"],
    ["an exponent", "return pow(a, 1n << 40_000n, P);", "more than 32,768 bits"],
    ["a result", "return new Array(5000).fill(a);", "more than 4,096 values"],
    ["steps", "const A = 1n << 200_000n; for (;;) A + A; --- return a;", "more than 10,000,000 steps"],
  ])("%s", (_, body, message) => {
    expect(refusalOf(PRELUDE + fileOf(body))).toContain(message);
  });

  test.each([
    ["a long sum", `return a${" + b".repeat(3000)};`],
    ["deep loops", `${nest("for (let i = 0; i < 1; i++) ", "a += b;", "", 190)} return a;`],
    ["deep conditions", `return ${nest("flag && !(", "flag", ")", 60)};`],
    ["deep callbacks", `return ${nest("[a].reduce(() => ", "a", ", b)", 90)};`],
  ])("%s is within them", (_, body) => {
    expect(refusalOf(PRELUDE + fileOf(body))).toBe("compiled");
  });
});
