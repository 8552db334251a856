import { expect, test } from "vitest";
import { evaluateFormula } from "../../../../generator/formula/evaluate.js";
import { range } from "../../../../generator/ir/at.js";
import { fileOf } from "../language.js";
import { reduced, runSource } from "../run-source.js";
import { compile, flattened, P, PRELUDE } from "../support.js";

function partsOf(source: string) {
  const [formula] = compile(PRELUDE + source);
  const statements = flattened(formula.body);
  const blocks = statements.filter((statement) => statement.kind === "block");
  const nodes = blocks.flatMap((block) => block.nodes);
  const count = (name: string) =>
    statements.filter(({ kind }) => kind === name).length + nodes.filter(({ op }) => op === name).length;
  const copies = blocks.flatMap((block) => block.assigns.filter(({ node }) => block.nodes[node].op === "slot")).length;
  return { formula, nodes, count, copies };
}

const parts = (body: string) => partsOf(fileOf(body));

test("calls, constant branches, short loops and integer work do not end a block", () => {
  const { count } = parts(`const sqr = (x: bigint) => x * x; const T = [3n, 4n];
    for (let i = 0; i < 4; i++) if (i !== 2) a = sqr(a) + T[(n + i) & 1];
    return a;`);
  expect(["block", "if", "loop", "scope", "mul"].map(count)).toEqual([1, 0, 0, 0, 3]);
});

test.each([
  "return flag ? a * b : a + b;",
  "return flag ? { p: [a, b] } : { p: [b, a] };",
  "return n > 0 && n < 4 ? v[n - 1] : a;",
  "return (flag && n > 1) || !flag ? n + 1 : Math.min(n, 3);",
  "return a % P === 0n && b % P !== 0n ? a : BigInt(n);",
])("%s does not branch", (body) => {
  expect(parts(body).count("if")).toBe(0);
});

test("an early return in a call is an `if`, and what comes before it joins the caller's block", () => {
  const { count } = parts("const g = (x: bigint) => { x *= x; if (flag) return x; return x * b; }; return g(a + b);");
  expect(["scope", "break", "if", "block"].map(count)).toEqual([0, 0, 1, 2]);
});

test("a square is one node times itself, with its name and its line", () => {
  const { nodes } = partsOf("export function f(x: bigint) {\n  const xx = x * x;\n  return xx;\n}");
  expect(nodes).toMatchObject([
    { op: "slot", name: "x" },
    { op: "mul", left: 0, right: 0, name: "xx", origin: { file: "formula.ts", line: 4 } },
  ]);
});

test("what the result does not need is dropped", () => {
  const { formula, count } = parts(
    "let x = inv(a, P); const i = n & 1; if (flag) x = [x, b][i]; const j = [4, 5][i]; return a + b;",
  );
  expect(["block", "set", "if", "inv"].map(count)).toEqual([1, 0, 0, 0]);
  expect([formula.slots.length, formula.variables.length, formula.tables.length, formula.integerTables.length]).toEqual(
    [6, 2, 0, 0],
  );
});

test.each([
  [32, 0, 32],
  [33, 1, 1],
])("%i squarings are %i loops and %i products", (times, loops, products) => {
  const { count } = parts(`for (let i = 0; i < ${times}; i++) a = (a * a) % P; return a;`);
  expect([count("loop"), count("mul")]).toEqual([loops, products]);
});

test("long loops inside one another stay rolled, and so does one whose stores unrolling would not help", () => {
  expect(parts(`${"for (let i = 0; i < 40; i++) ".repeat(3)} a = (a * a) % P; return a;`).count("loop")).toBe(3);
  expect(parts("const t = [a, b]; for (let i = 0; i < 40; i++) t[n] += 1n; return t;").count("loop")).toBe(1);
});

test("a value that a branch in a loop may change stays in its slot", () => {
  const { copies } = parts(
    "let s = a * b; for (let i = 0; i < 99; i++) { if (i & n) s = (s * s) % P; s += 1n; } return s;",
  );
  expect(copies).toBe(0);
});

test("nested run-time indexes are one pick, and equal tables are one", () => {
  const { formula, count } = parts("const T = [[1n, 2n], [3n, 4n]]; --- return T[n][n >> 1] * T[n >> 2][n];");
  expect(count("pick")).toBe(2);
  expect(formula.tables).toEqual([
    { name: "T", entries: [1n, 2n, 3n, 4n].map((value) => ({ op: "constant", value })) },
  ]);
});

test("rounds stay rolled round a straight-line matrix product", () => {
  const source = `const T = 17;
    const C = Array.from({ length: T * 76 }, (_, i) => pow(7n, BigInt(i), P));
    const M = Array.from({ length: T }, (_, i) => Array.from({ length: T }, (_, j) => inv(BigInt(i + j + 1), P)));
    export function f(inputs: [${range(16).fill("bigint")}]): bigint {
      let state = [0n, ...inputs];
      for (let r = 0; r < 76; r++) {
        for (let i = 0; i < T; i++) state[i] += C[r * T + i];
        if (r < 4 || r >= 72) state = state.map((x) => x ** 5n % P);
        else state[0] = state[0] ** 5n % P;
        const next = new Array<bigint>(T).fill(0n);
        for (let i = 0; i < T; i++) for (let j = 0; j < T; j++) next[i] += M[i][j] * state[j];
        state = next.map((x) => x % P);
      }
      return state[0];
    }`;
  const { formula, count } = partsOf(source);
  expect(["loop", "mul", "pick", "pow", "select"].map(count)).toEqual([1, 17 * 17, 17, 18, 0]);
  expect(formula.tables).toHaveLength(1);
  const inputs = range(16).map((i) => P - BigInt(i));
  expect(evaluateFormula(formula, P, [inputs])).toBe(reduced(runSource(PRELUDE + source).f(inputs), P));
});
