import { describe, expect, it } from "vitest";
import { verify } from "../../generator/index.js";
import { findings, HARMLESS, KINDS } from "./edits.js";
import { moduleOf } from "./subjects.js";

describe.each(Object.entries(KINDS))("a whole module: %s", (_, options) => {
  it("has the same findings after each harmless change, and as JavaScript", async () => {
    const code = await moduleOf(options);
    const expected = findings(await verify(code));
    expect(expected.failures).toEqual([]);
    for (const [name, change] of Object.entries(HARMLESS)) {
      expect(findings(await verify(await change(code))), name).toEqual(expected);
    }
    expect(findings(await verify(await moduleOf({ ...options, language: "js" })))).toEqual(expected);
  });
});
