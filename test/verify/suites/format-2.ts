import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { verify } from "../../../generator/index.js";
import { CONVERSIONS } from "../subjects.js";

// verify compares a module's trusted helpers with the templates. If one of those changes, it has to keep the old form too.
it.each([
  ["conversions", ""],
  ["limb-count", "context."],
])("a stored module of format 2 is still proved: %s", async (name, prefix) => {
  const { failures, functions } = await verify(
    readFileSync(new URL(`../format-2/${name}.txt`, import.meta.url), "utf8"),
  );
  expect(failures).toEqual([]);
  const proved = functions.filter(({ status }) => status === "proved").map((entry) => entry.name);
  expect(proved).toEqual(expect.arrayContaining(CONVERSIONS.map((conversion) => prefix + conversion)));
});

// verify reads a module's formulas from the source that it quotes, and has to arrive at the program that was compiled.
it("a stored module of format 2 is still proved: formulas, on each instruction set", async () => {
  const { failures, functions } = await verify(
    readFileSync(new URL("../format-2/formulas-wasm.txt", import.meta.url), "utf8"),
  );
  expect(failures).toEqual([]);
  const proved = functions.filter(({ status }) => status === "proved").map((entry) => entry.name);
  expect(proved).toEqual(expect.arrayContaining(["walk", "int64.walk", "wide.walk"]));
});
