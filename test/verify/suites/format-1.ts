import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { verify } from "../../../generator/index.js";
import { KERNELS } from "../subjects.js";

const inContexts = ["montgomery", "barrett"].flatMap((kind) => KERNELS.map((kernel) => `${kind}.${kernel}`));

// These files stand for the modules that users have checked in. They are never generated again.
describe("a stored module of format 1", () => {
  it.each([
    ["barrett", KERNELS],
    ["tiled-montgomery", ["sqr"]],
    ["limb-count-wasm", [...inContexts, "wasm.montgomeryMul", "wasm.barrettSqr"]],
    ["whole-montgomery", KERNELS],
    ["inversion-wasm", ["mul", "wasm.mul", "wasm.sqr"]],
  ])("is still proved: %s", async (name, kernels) => {
    const { failures, functions } = await verify(
      readFileSync(new URL(`../format-1/${name}.txt`, import.meta.url), "utf8"),
    );
    expect(failures).toEqual([]);
    const proved = functions.filter(({ status }) => status === "proved").map((entry) => entry.name);
    expect(proved).toEqual(expect.arrayContaining(kernels));
  });
});
