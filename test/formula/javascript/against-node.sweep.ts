import { beforeAll, describe, expect, test } from "vitest";
import { InputError } from "../../../generator/common/errors.js";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { readFormulas } from "../../../generator/formula/front/index.js";
import type { Formula } from "../../../generator/formula/program.js";
import { reduced, runSource, sourcesOf } from "../front/run-source.js";
import { P, sampleArguments } from "../front/support.js";
import { CLASSES, OBJECTS, REFUSED, STATE, STATEMENTS } from "./cases.js";
import { outcomeOf } from "./outcome.js";

const HEAD =
  "export function run(a: bigint, b: bigint, v: [bigint, bigint, bigint], n: number, flag: boolean, k: Uint8Array)";

/** Declarations at the top level run in the sandbox, and those inside a function in the interpreter. */
const PLACES = {
  "at the top level": (declarations: string, body: string) =>
    `const P = ${P}n;\n${declarations}\n${HEAD} {\n${body}\n}`,
  "inside the function": (declarations: string, body: string) =>
    `const P = ${P}n;\n${HEAD} {\n${declarations}\n${body}\n}`,
};

function refusalOf(source: string): string {
  try {
    readFormulas(sourcesOf(source), P);
    return "compiled";
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function sourceOf(text: string, place: keyof typeof PLACES): string {
  return PLACES[place](...(text.split("---") as [string, string]));
}

describe.each(["at the top level", "inside the function"] as const)("declared %s", (place) => {
  const cases = Object.entries({ ...CLASSES, ...OBJECTS, ...STATEMENTS, ...(place === "at the top level" && STATE) });
  // One file for each case, and one start of the sandbox for all.
  const files = {
    "all.ts": cases.map((_, index) => `export { run as run${index} } from "./case${index}.js";\n`).join(""),
    ...Object.fromEntries(cases.map(([, text], index) => [`case${index}.ts`, sourceOf(text, place)])),
  };
  let formulas: readonly Formula[];
  beforeAll(() => {
    formulas = readFormulas(sourcesOf(files), P).formulas;
  });

  test.each(cases.map(([name, text], index) => [name, text, index] as const))("%s", (_, text, index) => {
    const formula = formulas.find(({ name }) => name === `run${index}`);
    const { run } = runSource(sourceOf(text, place));
    for (let seed = 0; seed < 40; seed++) {
      const expected = outcomeOf(() => reduced(run(...sampleArguments(seed)), P));
      expect(outcomeOf(() => evaluateFormula(formula, P, sampleArguments(seed)))).toEqual(expected);
    }
  });
});

test.each(REFUSED)("refuses %s", (text, problem) => {
  expect(refusalOf(sourceOf(text, "at the top level"))).toContain(problem);
});

test("a run-time value is left out of a message", () => {
  const source = PLACES["inside the function"](
    "",
    `if (flag) throw new RangeError(\`got \${a} and \` + b.toString(16).padStart(4) + [n] + "!"); return a;`,
  );
  const [formula] = readFormulas(sourcesOf(source), P).formulas;
  expect(() => evaluateFormula(formula, P, [1n, 2n, [0n, 0n, 0n], 0, true, new Uint8Array()])).toThrow(
    new RangeError("got  and !"),
  );
});

test("a function may not look at a cache that a later one fills", () => {
  const source = `let table: bigint[] | undefined;
    export const isFilled = (x: bigint): boolean => table !== undefined;
    export const scale = (x: bigint): bigint => x * (table ??= [3n])[0];`;
  expect(refusalOf(source)).toContain("`table`");
});

test("a function may not look at a memo whose stores another leaves out", () => {
  const source = `const seen = new WeakSet<object>(), G = { x: 1n };
    function check(p: { x: bigint }): void { if (seen.has(p)) return; if (p.x < 0n) throw new Error("negative"); seen.add(p); }
    export const wasSeen = (x: bigint): boolean => seen.has(G);
    export const checked = (x: bigint): bigint => (check(x === 1n ? G : { x }), x);`;
  expect(refusalOf(source)).toContain("`seen`");
  expect(refusalOf(source.replace("seen.has(G)", "x > 0n"))).toBe("compiled");
});
