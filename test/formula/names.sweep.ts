import { describe, expect, test } from "vitest";
import type { GenerateOptions } from "../../generator/index.js";
import { load } from "../support/modules.js";
import { CLEAN, typeCheck } from "../support/tools.js";
import { compiledText, type WithFormulas } from "./compiled.js";

const P = 2n ** 89n - 1n;
const LOCALS = ["t0", "a0", "b1", "x1", "r", "h0", "out", "c0", "a"];
const PRIVATE = [
  "new",
  "class",
  "within",
  "beginCall",
  "newLimbs",
  "canonical",
  "SyntaxError",
  "Frame",
  "vectorPowers",
];
const NAMES = [...LOCALS, ...PRIVATE];
const SOURCE = `const P = ${P}n;
${NAMES.map((name, k) => `const f${k} = (x: bigint, y: bigint) => (x * y + ${k}n) % P;\nexport { f${k} as ${name} };`).join("\n")}
export default function wide(x: bigint, y: bigint, z: bigint, i: number) { return ([x, y][i]! * y + y * z + 3n * z * x) % P; }
export const fields = (p: { "a\\u2028b": bigint }) => ({ "c\\u2029d": p["a\\u2028b"] + 1n });`;

describe.each<GenerateOptions>([{ vectors: true }, { target: "bigint", language: "js" }])("with %j", (options) => {
  test("a formula may have the name of a local, of a keyword, or of what the module keeps to itself", async () => {
    const code = await compiledText(SOURCE, { modulus: P, ...options });
    const { module } = load<WithFormulas>(code, options.language === "js" ? "js" : "ts");
    expect(NAMES.map((name) => module[name](6n, 7n))).toEqual(NAMES.map((_, k) => 42n + BigInt(k)));
    expect([module.wide(1n, 2n, 3n, 1), module.default(1n, 2n, 3n, 0)]).toEqual([19n, 17n]);
    expect(module.fields({ "a\u2028b": 4n })).toEqual({ "c\u2029d": 5n });
    if (!options.language) expect(typeCheck({ "module.ts": code })).toEqual(CLEAN);
  });
});

test("CommonJS exports such names too, and --only picks them", async () => {
  const code = await compiledText(SOURCE, { modulus: P, language: "cjs", only: ["new", "r", "wide"] });
  const module = { exports: {} as WithFormulas };
  new Function("module", code)(module);
  expect(Object.keys(module.exports).sort()).toEqual(["default", "new", "r", "wide"]);
  expect(module.exports.new(6n, 7n)).toBe(42n + BigInt(NAMES.indexOf("new")));
});
