import { describe, expect, test } from "vitest";
import { choosePlan } from "../../generator/compile/best-plan.js";
import { generate, InputError } from "../../generator/index.js";
import { toSpec } from "../../generator/input/options.js";
import { DOUBLE } from "../../generator/ir/target.js";
import { buildProgram } from "../../generator/kernels/index.js";
import { kernelEntries } from "../../generator/layout/kernel-names.js";
import { contextPlan, fixedPlans } from "../../generator/plan/candidates.js";
import { proveKernel } from "../../generator/proof/prove.js";
import { Violation } from "../../generator/proof/violation.js";
import { mod, twoTo } from "../support/integers.js";
import { CHECKED_IN, checkedIn, checkedInText, fresh, isSized } from "../support/modules.js";
import { primeFrom, randomEven, randomOdd } from "./suites/moduli.js";

const planFor = (options) => choosePlan(toSpec(options), () => {}).plan;

/** The property that the proof of a plan's `mul` fails on, if any. */
function violatedBy(plan) {
  try {
    const entry = kernelEntries(plan).find(({ operation }) => operation === "mul");
    proveKernel(buildProgram(plan, ["mul"]), plan, entry);
    return undefined;
  } catch (error) {
    if (error instanceof Violation) return error.property;
    throw error;
  }
}

describe("the range analysis", () => {
  // With 25-bit limbs a Loose limb passes 2^25, so a column of nine products passes 2^53. With 24 bits it does not.
  test.each([
    ["montgomery", randomOdd(254)],
    ["barrett", randomEven(256)],
    ["solinas", twoTo(255) - 19n],
  ])("accepts 24-bit limbs and rejects 25-bit ones for %s at 256 bits", (reduction, m) => {
    expect(fixedPlans(DOUBLE, m, reduction, 24).map(violatedBy)).toContain(undefined);
    expect(new Set(fixedPlans(DOUBLE, m, reduction, 25).map(violatedBy))).toEqual(new Set(["exactness"]));
  });

  test.each([
    [11, 24],
    [36, 23],
  ])("rejects one bit more than fits for %i limbs of a run-time modulus", (limbs, widest) => {
    expect(violatedBy(contextPlan(DOUBLE, limbs, widest))).toBeUndefined();
    expect(violatedBy(contextPlan(DOUBLE, limbs, widest + 1))).toBe("exactness");
  });

  test.each([
    { modulus: "bn254-fp", limbBits: 25 },
    { modulus: "10^77", limbBits: 32 },
    { limbs: 11, limbBits: 64 },
    { modulus: "bn254-fp", limbBits: 7 },
  ])("refuses %o, and names the widest limb that works", async (options) => {
    const error = await generate(options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain("--limb-bits 24");
  });
});

describe("auto", () => {
  test.each([
    ["solinas", "2^414 - 17"],
    ["solinas", "2^251 - 9"],
    ["solinas", primeFrom(twoTo(300) - 1n, -2n)],
    ["montgomery", primeFrom(randomOdd(200), 2n)],
    ["barrett", "2^130 - 6"],
  ])("picks %s from the value of %s", (reduction, modulus) => {
    expect(planFor({ modulus }).reductions).toEqual([reduction]);
  });
});

test("generating again, after other modules and from another spelling, gives the checked-in bytes", async () => {
  const lines = (code) => code.split(/\r?\n/).filter((line) => !line.startsWith("// Command:"));
  const first = await generate({ modulus: "goldilocks" });
  await generate({ modulus: 91n });
  expect((await generate({ modulus: "goldilocks" })).code).toBe(first.code);
  const spelled = await generate({ modulus: twoTo(64) - twoTo(32) + 1n });
  expect(lines(spelled.code)).toEqual(lines(checkedInText("goldilocks")));
});

// Users store what `toRaw` gives. A change to a row of these tables changes what those numbers mean.
describe("the stored form", () => {
  const CHECKED_IN_LAYOUTS = {
    "babybear-vectors": [2, 26, "montgomery"],
    bits256: [11, 24, "montgomery"],
    bits2048: [90, 23, "montgomery"],
    "bls12-381-fp": [16, 24, "montgomery"],
    "bls12-381-fr": [11, 24, "montgomery"],
    "bn254-fp": [11, 24, "montgomery"],
    "bn254-fr": [11, 24, "montgomery"],
    "bn254-fr-wasm": [11, 24, "montgomery"],
    "curve25519-fp": [11, 24, "solinas"],
    "curve25519-fr": [11, 24, "montgomery"],
    "curve448-fp": [19, 24, "montgomery"],
    even256: [11, 24, "barrett"],
    ffdhe2048: [90, 23, "montgomery"],
    goldilocks: [3, 25, "montgomery"],
    modp2048: [90, 23, "montgomery"],
    "modp2048-wasm": [90, 23, "montgomery"],
    "p256-fp": [11, 24, "montgomery"],
    "p256-fr": [11, 24, "montgomery"],
    "p384-fp": [16, 24, "solinas"],
    "p384-fr": [17, 24, "montgomery"],
    "p521-fp": [22, 24, "solinas"],
    "p521-fr": [22, 24, "montgomery"],
    "secp256k1-fp": [11, 24, "solinas"],
    "secp256k1-fr": [11, 24, "montgomery"],
  };

  function expectLayout(module, [limbs, limbBits, reduction]) {
    const field = isSized(module) ? module.createMontgomery(1_000_003n) : module;
    expect([field.LIMBS, field.LIMB_BITS, field.REDUCTION]).toEqual([limbs, limbBits, reduction]);
    const raw = mod(-12345n * (reduction === "montgomery" ? twoTo(limbs * limbBits) : 1n), field.MODULUS);
    expect(field.toRaw(field.fromBigInt(-12345n))).toBe(raw);
    expect(field.toBigInt(field.fromRaw(raw))).toBe(mod(-12345n, field.MODULUS));
  }

  test.each(CHECKED_IN)("of %s stays as it is", (name) => {
    expectLayout(checkedIn(name).module, CHECKED_IN_LAYOUTS[name]);
  });

  test.each([
    [{ modulus: "babybear" }, [2, 26, "montgomery"]],
    [{ modulus: "2^130 - 5" }, [6, 22, "solinas"]],
    [{ modulus: "3^100" }, [7, 25, "montgomery"]],
    [{ limbs: 4 }, [4, 25, "montgomery"]],
  ])("of %o stays as it is", async (options, layout) => {
    expectLayout((await fresh(options)).module, layout);
  });
});
