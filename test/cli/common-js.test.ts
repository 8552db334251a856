import { describe, expect, test } from "vitest";
import { packageTypeWarning } from "../../generator/cli/output/package-type.js";
import { toCommonJs } from "../../generator/emit/common-js.js";
import { generate, verify } from "../../generator/index.js";
import { project } from "./project.js";

test("a declaration cannot take a name that CommonJS needs", () => {
  expect(() => toCommonJs("export function module() {}")).toThrow(/CommonJS has its own `module`/);
});

describe("verify", async () => {
  const { code } = await generate({ modulus: 1000003, language: "cjs", only: ["mul", "sqr", "MODULUS"] });
  const adding = (text) => code.replace("module.exports", `${text}\n$&`);

  test("proves the kernels of a CommonJS module", async () => {
    const { ok, functions } = await verify(adding("function f(module) { const exports = module; return exports; }"));
    const proved = functions.filter(({ status }) => status === "proved").map(({ name }) => name);
    expect([ok, proved]).toEqual([true, expect.arrayContaining(["mul", "sqr"])]);
  });

  test("finds a wrong kernel, at its line", async () => {
    const { failures } = await verify(code.replace("function mul(out, a, b) {", "$&\n  throw 1;"));
    expect(failures[0].line).toBe(code.split("\n").indexOf("function mul(out, a, b) {") + 2);
  });

  test.each([
    ["a kernel under another's name", code.replace(/ mul,(?=[^{]*$)/, " mul: sqr,"), /sqr as mul/],
    ["a lost export", code.replace(/ mul,(?=[^{]*$)/, ""), /mul is not exported/],
    ["an export that is not declared", code.replace(/\};\n$/, "gone };"), /not declared/],
    ["sloppy mode", code.replace('"use strict";', ""), /use strict/],
    ["a later assignment", `${code}module.exports.mul = sqr;`, /declarations only/],
    ["a second list", adding("module.exports = { sqr };"), /can change the exports/],
    ["a function that changes the exports", adding("function f() { module.exports.mul = f; }"), /can change/],
    ["the wrapper's arguments", adding("const f = () => arguments[2];"), /can change/],
    ["a module of its own", adding("var module = {};"), /hides a name/],
    ["an export keyword", code.replace("function mul(", "export $&"), /no export keyword/],
  ])("rejects %s", async (_, text, message) => {
    expect((await verify(text)).failures.map((failure) => failure.message).join()).toMatch(message);
  });
});

test.each([
  ["lib/x.js", { "package.json": "{}" }, true],
  ["lib/x.js", { "package.json": '{ "type": "module" }', "lib/package.json": '{ "type": "commonjs" }' }, true],
  ["lib/x.js", { "package.json": "{}", "lib/package.json": '\ufeff{ "type": "module" }' }, false],
  ["x.js", { "package.json": "" }, false],
  ["x.mjs", { "package.json": "{}" }, false],
  ["x.cjs", { "package.json": "{}" }, false],
])("whether %s beside %j is warned of", (out, files, warned) => {
  const { path, cwd } = project(files);
  expect(packageTypeWarning(path(out), cwd) !== undefined).toBe(warned);
});

test("the warning names both fixes, and the module is written all the same", async () => {
  const folder = project({ "package.json": "{}" });
  expect(await folder.run("generate 97 --only neg --out x.js")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Wrote x\.js[\s\S]*warning: x\.js is an ES module.*\n.*x\.cjs.*x\.mjs/),
  });
});
