import { describe, expect, it, onTestFinished } from "vitest";
import { formatReport, verify } from "../../../generator/index.js";
import { conversionMismatchIn } from "../conversion-oracle.js";
import { load } from "../load.js";
import { CONVERSIONS, edited, FIXED, moduleOf } from "../subjects.js";

const fixed = () => moduleOf({ ...FIXED.Montgomery, only: [...CONVERSIONS, "inv"] });
const sized = () => moduleOf({ limbs: 1 });

/** Each case makes the module compute something wrong, and fails in `name` with this message. */
function rejectsWrong(make, cases) {
  it.each(cases)("%s", async (_, name, message, ...edit) => {
    const code = await make();
    const changed = edited(code, ...edit);
    expect(conversionMismatchIn(changed, code)).toBeDefined();
    expect((await verify(changed)).failures[0]).toMatchObject({ name, message: expect.stringMatching(message) });
  });
}

describe("the proof from bytes to bytes fails for", () => {
  rejectsWrong(fixed, [
    [
      "a lost range check",
      "fromBytesBE",
      /unpacked where it needs an element/,
      "return elementOf(a);",
      "mul(a, a, INTO_STORED); return a;",
    ],
    [
      "a range check that lets m in",
      "isReduced",
      /not whether a < m/,
      /a0 ([+-]) /,
      "a0 - 1 $1 ",
      "function isReduced",
    ],
    ["a lost Montgomery factor", "fromBytesBE", /factor R\^-1/, "mul(a, a, INTO_STORED);", "", "function elementOf"],
    ["the wrong factor", "toBigInt", /factor R\^2/, "a, OUT_OF_STORED", "a, INTO_STORED"],
    ["the other byte order", "toBytesLE", /in reverse/, "  pack(bytes,", "  packBE(bytes,"],
    ["a wrong shift", "unpackBE", /do not spell/, "<< 8", "<< 7", "function unpackBE"],
    [
      "a remainder that stays negative",
      "canonical",
      /not added/,
      /const sign = .*/,
      "const sign = 0;",
      "function canonical",
    ],
    [
      "a wrong entry of the matrix",
      "applyToGcd",
      /does not hold/,
      "x1 * matrix0",
      "x1 * matrix1",
      "function applyToGcd",
    ],
    ["a wrong sign", "applyToInverse", /does not hold/, "+ y1 * matrix1", "- y1 * matrix1", "function applyToInverse"],
    ["a changed helper", "fromRaw", /writeWords is not/, ">>= 64n", ">>= 63n"],
  ]);
  rejectsWrong(sized, [
    ["a context's wrong scale", "module", /not what its name says/, "MAX_BITS - BITS", "MAX_BITS - BITS + 1"],
    [
      "a context's wrong factor",
      "context.fromBigInt",
      /factor R/,
      "limbsOf(storedSquare)",
      "limbsOf(storedFactor % MODULUS)",
    ],
  ]);
});

describe("a context's table", () => {
  it("is reported as checked", async () => {
    expect(formatReport(await verify(await sized()), "f.ts")).toContain("each context checks");
  });

  it("is refused at run time, and by verify, when any of its digits is wrong", async () => {
    const code = await moduleOf({ limbs: 3 });
    const spoilt = edited(code, "sign * digit + 0", "sign * digit + Number(globalThis.digitsToGo-- === 0)");
    const { createMontgomery } = load(spoilt);
    onTestFinished(() => delete globalThis.digitsToGo);
    expect(createMontgomery(7n).modInv(2n)).toBe(4n);
    // m′, six constants of three digits, and a reciprocal of five.
    for (let index = 0; index < 1 + 6 * 3 + 5; index++) {
      globalThis.digitsToGo = index;
      expect(() => createMontgomery(3n ** 40n).modInv(2n), `digit ${index}`).toThrow("constants of this context");
    }
    expect((await verify(spoilt)).failures[0].message).toMatch(/appendDigits is not/);
  });
});

it("proves the range check when bytes never reach the top limb", async () => {
  const code = await moduleOf({ modulus: 10668023n, only: CONVERSIONS });
  expect(conversionMismatchIn(code)).toBeUndefined();
});
