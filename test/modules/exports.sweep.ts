import { describe, expect, test } from "vitest";
import { generate, InputError } from "../../generator/index.js";
import { checkModule } from "../support/checks/index.js";
import { CHECKED_IN, checkedIn, checkedInText, load } from "../support/modules.js";
import { CLEAN, typeCheck } from "../support/tools.js";
import { expectEmittedTestsWork } from "./suites/emitted-tests.js";
import { checkOnly } from "./suites/only.js";
import { expectPortable } from "./suites/portability.js";
import { typeTest } from "./suites/type-errors.js";

const other = { "other.ts": checkedInText("goldilocks") };
const IMPORT_OTHER = 'import * as other from "./other.js";';
const FIXED_USE = typeTest(`import * as field from "./field.js"; ${IMPORT_OTHER}`, true);

test("every checked-in module compiles under the strictest settings, without imports, eval or **", () => {
  expectPortable(Object.fromEntries(CHECKED_IN.map((name) => [`${name}.ts`, checkedInText(name)])));
});

test("a Loose outside mul and sqr, or another module's value, is a compile error", () => {
  const preamble = `import { createBarrett } from "./sized.js"; ${IMPORT_OTHER} const field = createBarrett(6n);`;
  const files = { "field.ts": checkedInText("goldilocks"), "sized.ts": checkedInText("bits256"), ...other };
  expect(typeCheck({ ...files, "fixed-use.ts": FIXED_USE, "sized-use.ts": typeTest(preamble, false) })).toEqual(CLEAN);
});

describe("only", () => {
  test("keeps exactly the named exports, which still work and compile", async () => {
    const whole = checkedIn("goldilocks").module;
    const files = {};
    for (const only of [["mul", "sqr"], ["modPow"], ["modSqrt", "batchInv"], ["wipe", "MU", "Element"]]) {
      files[`${only[0]}.ts`] = await checkOnly({ modulus: "goldilocks" }, whole, only);
    }
    expectPortable(files);
    expect(files["mul.ts"]).not.toMatch(/function (pow|inv|add|fromBigInt)\b/);
  });

  test.each([
    [91n, "sqrt"],
    [10n, "M_PRIME"],
  ])("refuses what the module for %s does not have", async (modulus, name) => {
    const error = await generate({ modulus, only: [name] }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(name);
  });
});

test("JavaScript output works, and its declarations keep the types apart", async () => {
  const { code, declarations } = await generate({ modulus: 65537n, language: "js" });
  checkModule(load(code, "js"), 65537n, 2);
  expect(typeCheck({ "field.d.ts": declarations, "use.ts": FIXED_USE, ...other })).toEqual(CLEAN);
});

test("the tests that --tests writes compile, lint and pass, and fail on a damaged module", async () => {
  const trimmed = { modulus: 1000n, only: ["mul", "isZero", "MU"], language: "js" } as const;
  const goldilocks = { options: { modulus: "goldilocks" }, code: checkedInText("goldilocks") };
  const flipSign = /(export function sub\([^}]*?a0) - (b0)/;
  await expectEmittedTestsWork([
    goldilocks,
    { options: { bits: 256 }, code: checkedInText("bits256") },
    { options: trimmed, ...(await generate(trimmed)) },
    { ...goldilocks, code: goldilocks.code.replace(flipSign, "$1 + $2"), failing: ["sub"] },
  ]);
});
