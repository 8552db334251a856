import { beforeAll, describe, expect, test } from "vitest";
import type { GenerateOptions } from "../../../generator/index.js";
import { load } from "../../support/modules.js";
import { CLEAN, typeCheck } from "../../support/tools.js";
import { compiledText, type WithFormulas } from "../compiled.js";
import { CASES, compareWithSource, P } from "./compare.js";

const FILES = {
  "all.ts": CASES.map((_, k) => `export { f as f${k} } from "./f${k}.js";\n`).join(""),
  ...Object.fromEntries(CASES.map(({ source }, k) => [`f${k}.ts`, source])),
};

describe.each<GenerateOptions>([{}, { target: "bigint" }])("in JavaScript, with %j", (options) => {
  let code: string;
  let module: WithFormulas;

  beforeAll(async () => {
    code = await compiledText(FILES, { modulus: P, only: CASES.flatMap((_, k) => [`f${k}`, `f${k}Into`]), ...options });
    ({ module } = load<WithFormulas>(code));
  }, 120_000);

  test.each(CASES.map((one, k) => ({ ...one, k })))("$name", (one) =>
    compareWithSource(one, (args) => module[`f${one.k}`](...args)),
  );

  test("the module passes the strictest type check", () => expect(typeCheck({ "module.ts": code })).toEqual(CLEAN));
});
