import { beforeAll, describe, expect, test } from "vitest";
import type { GenerateOptions } from "../../../generator/index.js";
import type { Loaded } from "../../support/modules.js";
import { CLEAN, typeCheck } from "../../support/tools.js";
import { compiled, type WithFormulas } from "../compiled.js";
import { CASES, compareWithSource, P } from "./compare.js";

// The two share their printer, so each takes half of the cases.
describe.each<[number, GenerateOptions]>([
  [1, {}],
  [0, { target: "bigint" }],
])("half %i of the cases in JavaScript, with %j", (half, options) => {
  const cases = CASES.map((one, k) => ({ ...one, f: `f${k}` })).filter((_, k) => k % 2 === half);
  let loaded: Loaded<WithFormulas>;

  beforeAll(async () => {
    const files = {
      "all.ts": cases.map(({ f }) => `export { f as ${f} } from "./${f}.js";\n`).join(""),
      ...Object.fromEntries(cases.map(({ f, source }) => [`${f}.ts`, source])),
    };
    loaded = await compiled(files, { modulus: P, only: cases.flatMap(({ f }) => [f, `${f}Into`]), ...options });
  }, 120_000);

  test.for(cases)("$name", (one) => compareWithSource(one, (args) => loaded.module[one.f](...args)));

  test("the module passes the strictest type check", () =>
    expect(typeCheck({ "module.ts": loaded.code })).toEqual(CLEAN));
});
