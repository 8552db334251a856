import binaryen from "binaryen";
import { describe, expect, it } from "vitest";
import { RING_SUMS } from "../../../generator/formula/sum.js";
import { planWords } from "../../../generator/layout/extensions/layout.js";
import { seeded } from "../random.js";
import { mismatchIn } from "./oracle.js";
import { layoutFor, objectionTo, powersSubject, SUMS, sumsSubject } from "./subjects.js";

async function expectSound({ binary, text, contracts, table }, rounds) {
  expect(await objectionTo(binary, contracts, table)).toBeUndefined();
  for (const contract of contracts) expect(await mismatchIn(text, contract, table, rounds)).toBeUndefined();
}

describe("on both sides of each change of layout, the kernels are proved and right", () => {
  const sizes = [
    48, 50, 51, 62, 63, 64, 65, 112, 113, 254, 255, 500, 638, 640, 641, 659, 660, 710, 903, 904, 2240, 2241,
  ];
  it.each([...sizes, 3768, 3769])("%i bits", async (bits) => {
    const random = seeded(`${bits}`);
    for (const layout of planWords(bits))
      await expectSound(await powersSubject(layout, 8 + random.below(19)), bits < 1000 ? 12 : 2);
  });
});

describe("every random sum that is said to fit is proved and right", () => {
  const moduli = [2n ** 95n + 1n, 2n ** 127n - 1n, 3n ** 132n + 2n, 3n ** 160n + 2n, 3n ** 240n + 2n, 3n ** 352n + 2n];
  const nearPowers = [2n ** 255n - 19n, 2n ** 256n - 2n ** 32n - 977n, 2n ** 267n + 3n, 2n ** 521n - 1n];
  it.each([...moduli, ...nearPowers].map((m) => [m.toString(2).length, m]))("%i bits", async (bits, m) => {
    const { pick, below } = seeded(`${bits}`);
    const small = () =>
      pick([1n, 1n, -1n, -1n, 2n, -3n, BigInt(1 + below(30)), pick([1n, 1n, 2000n, 121665n, -(2n ** 20n)])]);
    const factor = () => Array.from({ length: pick([1, 1, 2, 3]) }, small);
    const term = () => {
      const right = pick([factor(), "square", undefined, undefined]);
      return { coefficient: !right && below(3) === 0 ? m / 7n : small(), left: factor(), right };
    };
    const sums = Array.from({ length: 25 }, () => Array.from({ length: pick([1, 1, 2, 3, 5]) }, term));
    const ring = Object.values(RING_SUMS);
    expect((await sumsSubject(m, ring)).fitting).toBe(ring.length);
    const subject = await sumsSubject(m, [...ring, ...sums]);
    expect(subject.fitting).toBeGreaterThan(ring.length + 5);
    await expectSound(subject, 6);
  });
});

describe("binaryen, which knows these instructions, reads the same ones from the bytes", () => {
  /** Binaryen moves values through locals of its own, so those instructions are left out. */
  const arithmeticOf = (text) =>
    [...text.matchAll(/^\s*((?:[if]64|[if]64x2|i8x16|v128)\.\w+)(?: (offset=\d+|-?\d+$))?/gm)].map(
      ([, name, operand]) => (name.endsWith("lane") || !operand ? name : `${name} ${operand}`),
    );

  it.each([
    ["full limbs", () => powersSubject(layoutFor("wide", 256)), "i64.mul_wide_u"],
    ["wide tiles", () => powersSubject(layoutFor("wide", 1024)), "i64.mul_wide_s"],
    ["fused tiles", () => powersSubject(layoutFor("fma", 1024)), "f64x2.relaxed_madd"],
    ["sums", () => sumsSubject(2n ** 255n - 19n, SUMS), "i64.sub128"],
  ])("%s", async (_, make, instruction) => {
    const { binary, text } = await make();
    const module = binaryen.readBinary(binary, binaryen.Features.All);
    module.setFeatures(binaryen.Features.All);
    expect(module.validate()).toBe(1);
    const theirs = arithmeticOf(module.emitStackIR());
    module.dispose();
    expect(theirs).toContain(instruction);
    expect(theirs).toEqual(arithmeticOf(text.replace(/\)+$/gm, "")));
  });
});
