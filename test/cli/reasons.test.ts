import { expect, test } from "vitest";
import { explain } from "../../generator/index.js";

test.each([{ modulus: "p521-fp" }, { modulus: 97 }, { modulus: "2^31 - 1" }, { bits: 200 }])(
  "the reason for each loss agrees with the figures beside it: %j",
  async (options) => {
    const { kernels, alternatives, limbBits, reduction } = await explain(options);
    const { multiplications, additions } = kernels.mul ?? kernels.montgomeryMul;
    for (const loser of alternatives.filter(({ lostBecause }) => !lostBecause.startsWith("not provable"))) {
      if (/narrower/.test(loser.lostBecause))
        expect([loser.limbBits < limbBits, loser.reduction]).toEqual([true, reduction]);
      if (/conversions/.test(loser.lostBecause))
        expect([loser.reduction, reduction]).toEqual(["montgomery", "solinas"]);
      const [, count, direction] = /^(\d+) (more|fewer)/.exec(loser.lostBecause) ?? [];
      if (count) expect(loser.operations - multiplications - additions).toBe(direction === "more" ? +count : -count);
    }
    if (options.modulus === "p521-fp") expect(alternatives[0].lostBecause).toMatch(/conversions/);
  },
);

test("a limb width that cannot be proved is called too narrow or too wide, whichever it is", async () => {
  await expect(explain({ bits: 200, limbBits: 8 })).rejects.toThrow(/8 bits are too narrow.*\nUse wider limbs/);
  await expect(explain({ bits: 200, limbBits: 26 })).rejects.toThrow(/too wide.*\nThe widest that can is 24/);
  await expect(explain({ modulus: 97, limbBits: 4 })).rejects.toThrow(/too narrow.*at least 8 bits/);
});
