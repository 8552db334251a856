import { expect, test } from "vitest";
import { generate, verify } from "../../generator/index.js";

const { code } = await generate({ modulus: "goldilocks", only: ["fromBytesBE", "toBytesBE"] });
const PRODUCT = /Math\.imul\(sign, (\d+)\)/;

test("a sign is never multiplied with `*`, after which JavaScriptCore branches on a zero", () => {
  expect(code).toMatch(PRODUCT);
  expect(code).not.toMatch(/\bsign \* \d/);
});

test.each([
  ["another factor", "Math.imul(sign, 1$1)"],
  ["a factor that is cut to 32 bits", "(Math.imul(sign, $1 + 4294967296) - sign * 4294967296)"],
  ["a product that wraps", "(sign * $1 + Math.imul(sign * 65536, 65536) - sign * 4294967296)"],
  ["another function", "Math.max(sign, $1)"],
])("verify refuses %s", async (_, replacement) => {
  const { failures } = await verify(code.replace(PRODUCT, replacement));
  expect(failures.map(({ name }) => name)).toContain("canonical");
});
