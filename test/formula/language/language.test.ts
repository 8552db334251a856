import { describe, expect, it } from "vitest";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { readFormulas } from "../../../generator/formula/front/index.js";
import type { Statement } from "../../../generator/formula/program.js";
import { sourcesOf } from "../front/run-source.js";
import { ARRAYS, CALLS, EXACT, LARGE, LISTS, POINTS, REDUCTIONS, SCALARS } from "./cases.js";
import { CASES, compareWithSource, P, sourceOf } from "./compare.js";

const compile = (source: string) => readFormulas(sourcesOf(source), P).formulas[0];

function flat(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((one) => [
    one,
    ...flat(one.kind === "if" ? [...one.ifTrue, ...one.ifFalse] : "body" in one ? one.body : []),
  ]);
}

const primitivesIn = (statements: readonly Statement[]) =>
  flat(statements).flatMap((one) => (one.kind === "apply" ? one.primitive : []));
const inLoops = (statements: readonly Statement[]) =>
  flat(statements).flatMap((one) => (one.kind === "loop" ? one.body : []));

describe("the core program gives what its source gives", () => {
  it.each(CASES)("for $name", (one) => {
    const formula = compile(one.source);
    compareWithSource(one, (args) => evaluateFormula(formula, P, args));
  });
});

describe("a reduction", () => {
  it.each(REDUCTIONS)("costs nothing, and gives a reduced value: %s", (text) => {
    const body = `const [x, y] = [mod(a, P), mod(b, P)]; ${text} if (r < 0n || r >= P) throw new Error("range"); return r;`;
    const one = { name: text, body, parameters: SCALARS, source: sourceOf(SCALARS, body) };
    const formula = compile(one.source);
    compareWithSource(one, (args) => evaluateFormula(formula, P, args));
    expect(formula.body).toMatchObject([{ kind: "block", tests: [] }]);
  });
});

describe("what runs on native bigint", () => {
  it("is only the scalar of a power", () => {
    const { parameters, body } = compile(sourceOf(SCALARS, EXACT["a power by the bits of a scalar"]));
    expect(parameters.map(({ shape }) => shape.kind)).toEqual(["residue", "exact", "number"]);
    expect(primitivesIn(body).join()).not.toMatch(/Multiply|Remainder|Residue|residue/);
  });

  it("is all of Euclid's loop, with no conversion inside it", () => {
    const inside = inLoops(compile(sourceOf(SCALARS, EXACT["Euclid's inverse"])).body);
    expect(flat(inside).filter(({ kind }) => kind === "block")).toEqual([]);
    expect(primitivesIn(inside).join()).not.toMatch(/residue/i);
  });

  it("is nothing in a loop whose result is looked at afterwards", () => {
    const { body } = compile(
      sourceOf(SCALARS, "let x = mod(a, P); for (let i = 0; i < n; i++) x = (x * x + 1n) % P; return x & 1n;"),
    );
    expect(primitivesIn(inLoops(body))).toEqual([]);
  });
});

describe("calls", () => {
  it("share one routine, which small functions do not get", () => {
    const calls = flat(compile(sourceOf(SCALARS, CALLS["a chain of calls"], LARGE)).body).filter(
      (one) => one.kind === "call",
    );
    expect(calls.length).toBeGreaterThan(1);
    expect(new Set(calls.map(({ routine }) => routine)).size).toBeLessThanOrEqual(2);
    const small = compile(
      sourceOf(
        SCALARS,
        "for (let i = 0; i < 30; i++) a = times(times(a, b), times(a, a)); return a;",
        "const times = (x: bigint, y: bigint) => (x * y) % P;",
      ),
    );
    expect(small.body.map(({ kind }) => kind)).toEqual(["block"]);
  });
});

describe("arrays", () => {
  it("are given back after each iteration that keeps none", () => {
    expect(primitivesIn(compile(sourceOf(LISTS, ARRAYS["arrays made in each iteration"])).body)).toContain(
      "releaseArrays",
    );
    expect(primitivesIn(compile(sourceOf(LISTS, ARRAYS["a polynomial from its roots"])).body)).not.toContain(
      "releaseArrays",
    );
  });

  it("take a store in constant time, also where the length is known", () => {
    const body =
      "const t = new Array(200).fill(1n); for (const byte of bytes) t[byte % 200] *= a; return t[0] + t[55];";
    const formula = compile(sourceOf("bytes: Uint8Array, a: bigint", body));
    expect(evaluateFormula(formula, P, [Uint8Array.of(255, 0, 55, 7), 3n])).toBe(12n);
    expect(formula.slots.length).toBeLessThan(20);
  });

  it("check an index even where the entry is not used", () => {
    const formula = compile(sourceOf(LISTS, "const x = xs[n]; return [x].length === 1;"));
    expect(evaluateFormula(formula, P, [[1n], [], 0n, 0])).toBe(true);
    expect(() => evaluateFormula(formula, P, [[1n], [], 0n, 1])).toThrow(RangeError);
  });
});

describe("a refusal", () => {
  it.each([
    [LISTS, "xs[0] = a; return xs;", "may change an argument"],
    [LISTS, "const s = n ? xs : [a]; s.push(a); return s;", "may change an argument"],
    [LISTS, "return xs.map((x, i) => (i ? x : i));", "a bigint"],
    [POINTS, "points[0].x = 1n; return 0;", "may change an argument"],
    [POINTS, "const all = points.slice(); all[0].x = 1n; return all;", "may change an argument"],
    [POINTS, "const all = xs.map((x) => ({ x })); all[0].y = 1n; return all;", "cannot gain or lose a field"],
    [SCALARS, "const up = (x: bigint): bigint => (x > 0n ? up(x - 1n) : a); return up(b);", "recursive"],
    [LISTS, "return xs.filter(a);", "cannot be called"],
    [SCALARS, "return [n, , n];", "with a gap"],
    [SCALARS, 'throw new Error("always");', "throws on every path"],
    [
      SCALARS,
      "let h = 1; for (let i = 0; i < 90000; i++) { h = (h * 1664525) | 0; a = (a * a * a * a * a * a * a * a * a + BigInt(h)) % P; } return a;",
      "leaves 32 bits",
    ],
  ])("is given for %s: %s", (parameters, body, problem) => {
    expect(() => compile(sourceOf(parameters, body))).toThrow(problem);
  });
});

describe("a warning", () => {
  it.each([
    ["for (let i = 0; i < n; i++) if ((a - BigInt(i)) % P === 0n) return a; return -1n;", "can return -1n"],
    ["let found = -1n; for (let i = 0; i < n; i++) if (b & 1n) found = a; return [found];", "can return -1n"],
    ["return (a * b) % (2n ** 89n - 1n);", "not the module's modulus"],
  ])("is given for %s", (body, text) => {
    expect(compile(sourceOf(SCALARS, body)).warnings?.join()).toContain(text);
  });

  it("is not given for a negative constant that is only computed with", () => {
    expect(compile(sourceOf(SCALARS, "return (a * (n ? -1n : 1n)) % P;")).warnings).toBeUndefined();
  });
});
