import { describe, expect, it } from "vitest";
import { verify } from "../../../generator/index.js";
import { load } from "../load.js";
import { applied, mutantsOf } from "../mutator.js";
import { headerOf, mismatchIn } from "../oracle.js";
import { seeded, spread } from "../random.js";
import { edited, FIXED, kernelsOf, moduleOf, SIZED } from "../subjects.js";
import { tryMutants, withoutClaims } from "../trial.js";

const SAMPLES = [
  ...Object.entries(FIXED).map(([name, options]) =>
    options.limbBits
      ? [name, () => moduleOf({ ...options, only: ["mul", "equals"] })]
      : [name, () => kernelsOf(options)],
  ),
  ["limb count", () => moduleOf({ ...SIZED["one limb"], only: ["createMontgomery"] })],
];

describe("a seeded sample of mutants", () => {
  it.each(SAMPLES)("%s: every mutant that changes a result is rejected, with a line", async (name, make) => {
    const code = withoutClaims(await make());
    const sample = spread(mutantsOf(code), ({ kind }) => kind, 12, seeded(name));
    const { escaped, unlocated, rejected } = await tryMutants(code, sample);
    expect({ escaped, unlocated }).toEqual({ escaped: [], unlocated: [] });
    expect(rejected).toBeGreaterThan(sample.length / 2);
  });
});

describe("the oracle", () => {
  it("passes a correct module, and sees a fault in each kernel", async () => {
    const code = await kernelsOf(FIXED.Montgomery);
    expect(mismatchIn(code)).toBeUndefined();
    const faults = mutantsOf(code).filter(({ kind, text }) => kind === "index" && text === "1");
    const kernels = new Set(faults.map(({ where }) => where));
    expect(kernels.size).toBe(16);
    for (const kernel of kernels) {
      const mutant = faults.find(({ where }) => where === kernel);
      expect(mismatchIn(applied(code, mutant), code)).toContain(kernel.replace("Unchecked", ""));
    }
  });

  it("sees a store that only spoils aliased arguments", async () => {
    const code = await kernelsOf(FIXED.Montgomery);
    const mutant = mutantsOf(code).find(({ kind, where }) => kind === "store above a load" && where === "add");
    expect(mismatchIn(applied(code, mutant), code)).toMatch(/^add is wrong/);
  });
});

describe("a carry that is almost never needed", () => {
  it("is missed by random tests, shown by a crafted input, and rejected by the proof", async () => {
    const m = FIXED.Montgomery.modulus;
    const code = await moduleOf({ ...FIXED.Montgomery, only: ["add", "create", "fromRaw", "toRaw"] });
    const { limbBits } = headerOf(code);
    // Limb 1 is carried once more, and that carry is lost. It is zero unless the limb is at the very end of its range.
    const round = `ROUND_${limbBits}`;
    const mutant = edited(
      code,
      /(\(out as Limbs\)\[1\]) = (\w+);/,
      `$1 = $2 - ($2 + ${round} - ${round});`,
      "function add(",
    );
    const { add, create, fromRaw, toRaw } = load(mutant);
    const out = create();
    const addsRight = (x, y) => {
      add(out, fromRaw(x), fromRaw(y));
      return toRaw(out) === (x + y) % m;
    };

    const random = seeded("rare carry");
    const values = Array.from({ length: 250 }, () => random.bigBelow(m));
    expect(values.every((x) => values.every((y) => addsRight(x, y)))).toBe(true);

    const b = 1n << BigInt(limbBits);
    const largestDigit = b / 2n - 1n;
    expect(addsRight(largestDigit + largestDigit * b, largestDigit + b)).toBe(false);

    expect((await verify(mutant)).failures).toMatchObject([{ name: "add", property: "congruence" }]);
  });
});
