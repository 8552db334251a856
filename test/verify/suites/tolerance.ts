import { describe, expect, it } from "vitest";
import { verify } from "../../../generator/index.js";
import { findings, HARMLESS } from "../edits.js";
import { edited, FIXED, KERNELS, moduleOf } from "../subjects.js";

const SMALL = {
  Barrett: { ...FIXED["Barrett, even"], only: [...KERNELS, "MU"] },
  "tiled Solinas": { ...FIXED["tiled Solinas"], only: ["sqr", "isZero", "select"] },
  "limb count with WebAssembly": { limbs: 1, wasm: true },
};

async function expectSameFindings(code, names) {
  let changed = code;
  for (const name of names) {
    const before = changed;
    changed = await HARMLESS[name](before);
    expect(changed, name).not.toBe(before);
  }
  const report = await verify(changed);
  expect(findings(report)).toEqual(findings(await verify(code)));
  expect(report.ok).toBe(true);
}

describe("a harmless change", () => {
  it.each(Object.keys(HARMLESS))("%s leaves the findings as they were", async (name) => {
    await expectSameFindings(await moduleOf({ ...FIXED.Montgomery, only: ["mul", "equals", "swap", "MU"] }), [name]);
  });

  it.each(Object.entries(SMALL))("passes in a %s module, on top of the others", async (_, options) => {
    await expectSameFindings(await moduleOf(options), [
      "renamed locals",
      "swapped sides of products, sums and comparisons",
      "Prettier with no semicolons, tabs, single quotes and narrow lines",
      "a licence above the header",
      "CRLF",
      "a byte order mark",
    ]);
  });

  it("may state a weaker bound in a comment, or none", async () => {
    const code = await moduleOf(SMALL.Barrett);
    expect((await verify(edited(code, /intermediate: 2\^[\d.]+/, "intermediate: 2^53."))).failures).toEqual([]);
    expect((await verify(edited(code, /\/\*\*[\s\S]*?\*\//g, ""))).failures).toEqual([]);
  });
});

describe("JavaScript output", () => {
  it("has the findings of the TypeScript that it was compiled from", async () => {
    const options = SMALL["limb count with WebAssembly"];
    const report = await verify(await moduleOf({ ...options, language: "js" }));
    expect(findings(report)).toEqual(findings(await verify(await moduleOf(options))));
    expect(report.ok).toBe(true);
  });
});
