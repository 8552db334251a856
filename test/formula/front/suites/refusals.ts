import { describe, expect, test } from "vitest";
import { InputError } from "../../../../generator/common/errors.js";
import { fileOf } from "../language.js";
import { compileOrRefuse, PRELUDE } from "../support.js";

function refusalOf(files: string | Record<string, string>): string {
  const result = compileOrRefuse(files);
  return result instanceof InputError ? result.message : "compiled";
}

describe("a whole file", () => {
  test.each([
    [fileOf("return -a ** 2n;"), "syntax error"],
    [fileOf("return a +;"), "syntax error"],
    [fileOf("return a + b as bigint * a;"), "parentheses"],
    [fileOf("break;"), "nowhere to go"],
    [fileOf("let c = a; let c = b; return c;"), "declared twice"],
    ["export const A = 1n;", "exports no function"],
    ["", "exports no function"],
    ['export { inv } from "limbsmith/formula";', "no function of the formula's own"],
    ["export const f = (x: bigint) => inv(x, 7n);", 'from "limbsmith/formula"'],
  ])("is refused: case %#", (text, message) => {
    expect(refusalOf(text)).toContain(message);
  });
});

describe("limits", () => {
  const nest = (open: string, middle: string, close: string, depth: number) =>
    open.repeat(depth) + middle + close.repeat(depth);
  test.each([
    ["more brackets than the parser takes", `return ${nest("(-", "a", ")", 20_000)};`, "nested"],
    ["data", "let x = [a]; const y = [x]; x[0] = y; return x;", "nested more than 200"],
    ["a constant", "return 3n ** 10n ** 12n;", "more than 262,144 bits"],
    ["a shift", "return 1n << 10n ** 12n;", "more than 262,144 bits"],
    ["a literal", `return 0b${"1".repeat(500_000)}n;`, "too long"],
    ["an exponent", "return pow(a, 1n << 40_000n, P);", "more than 32,768 bits"],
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
