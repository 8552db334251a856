import { describe, expect, it } from "vitest";
import { verify } from "../../../generator/index.js";
import { mismatchIn } from "../oracle.js";
import { isSumOfSquares, withSidesSwapped } from "../rewrite.js";
import { edited, FIXED, moduleOf } from "../subjects.js";

describe("Barrett's quotient hint", () => {
  /** With m = 256 and the quotient a / 256, a − quotient·m is zero for every a. */
  async function withFractionalQuotient(kernel, body) {
    const code = await moduleOf({ modulus: 256n, only: [kernel] });
    const hint = edited(
      code,
      /(?<=\): \w+ \{\n)[\s\S]*/,
      `  QUOTIENT[4] = a[0] / 256;\n  ${body}\n}\n`,
      `function ${kernel}(`,
    );
    return `${hint.replace(/^const QUOTIENT.*/m, "").replace(/Largest intermediate: .*/, "")}const QUOTIENT = [0, 0, 0, 0, 0];\n`;
  }
  const CASES = [
    ["copy", "out[0] = 0;"],
    ["isZero", "return 0 === 0;"],
  ];

  it.each(CASES)("as a fraction would excuse a wrong %s", async (kernel, body) => {
    expect(mismatchIn(await withFractionalQuotient(kernel, body))).toMatch(`${kernel} is wrong`);
  });

  it.each(CASES)("has to be an integer in %s", async (kernel, body) => {
    expect((await verify(await withFractionalQuotient(kernel, body))).ok).toBe(false);
  });
});

describe("a test for zero", () => {
  it.each(["Montgomery", "tiled Barrett"])("may add its squares in any order: %s", async (name) => {
    const code = await moduleOf({ ...FIXED[name], only: ["isZero"] });
    expect((await verify(withSidesSwapped(code, ["+"], isSumOfSquares))).failures).toEqual([]);
  });
});
