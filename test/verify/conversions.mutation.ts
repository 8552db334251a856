import { describe, expect, it } from "vitest";
import { conversionMismatchIn } from "./conversion-oracle.js";
import { glueMutantsOf } from "./glue-mutator.js";
import { mutantsOf } from "./mutator.js";
import { seeded, spread } from "./random.js";
import { CONVERSIONS, FIXED, moduleOf, SIZED } from "./subjects.js";
import { tryMutants, withoutClaims } from "./trial.js";

const CONVERTING = ["unpack", "unpackBE", "isReduced", "pack", "packBE", "canonical"];
const DIVSTEPS = ["applyToGcd", "applyToInverse"];

const inKernels = (names) => (code) =>
  mutantsOf(code, names).filter(({ kind }) => !["header bound", "named constant", "swapped binding"].includes(kind));

async function expectNoEscape(options, mutate, limit) {
  const code = withoutClaims(await moduleOf(options));
  expect(conversionMismatchIn(code)).toBeUndefined();
  const mutants = mutate(code);
  const margin = async (count) => {
    const sample = spread(mutants, ({ kind, where }) => `${kind} in ${where}`, count, seeded(code.length));
    const { rejected, equivalent, escaped, unlocated } = await tryMutants(code, sample, conversionMismatchIn);
    expect({ escaped, unlocated }).toEqual({ escaped: [], unlocated: [] });
    return rejected - 2 * equivalent.length;
  };
  // A small sample can happen to hold many harmless mutants, and then a larger one decides.
  if ((await margin(limit)) <= 0) expect(await margin(4 * limit)).toBeGreaterThan(0);
}

describe.each(Object.entries(FIXED))("every mutant that changes a result is rejected: %s", (_, options) => {
  const share = options.limbBits ? 20 : 40;
  it("in the kernels of the conversions", () =>
    expectNoEscape({ ...options, only: CONVERSIONS }, inKernels(CONVERTING), share));
  it("between those kernels", () => expectNoEscape({ ...options, only: CONVERSIONS }, glueMutantsOf, share));
  it("in the kernels of dot", () =>
    expectNoEscape({ ...options, only: ["dot"] }, inKernels(["accumulate", "carrySum"]), share / 2));
  it.runIf(options.modulus % 2n === 1n)("in the divsteps", () =>
    expectNoEscape({ ...options, only: ["inv"] }, inKernels(DIVSTEPS), share / 2),
  );
});

describe("every mutant that changes a context's conversions is rejected", () => {
  it("in their kernels", () => expectNoEscape(SIZED["three limbs"], inKernels(CONVERTING), 30));
  it("between their kernels", () => expectNoEscape(SIZED["one limb"], glueMutantsOf, 70));
});
