// A sample of what the sweeps in this folder cover in full.
import { describe, expect, test } from "vitest";
import { startChain } from "../support/checks/chain.js";
import { subjectsFor } from "../support/checks/index.js";
import { power, span, twoTo } from "../support/integers.js";
import { checkedIn, contextsFor, fresh, type Sized } from "../support/modules.js";
import { testBoundary, testTiling } from "./suites/boundaries.js";
import { PRIMES, PSEUDOPRIMES } from "./suites/cases.js";
import { testComposite, testFixed, testSized } from "./suites/fresh.js";
import { randomEven, randomOdd } from "./suites/moduli.js";
import { expectSameResults, loadWithoutWasm } from "./suites/wasm.js";

describe("limb boundaries", () => {
  testBoundary("montgomery", 1);
  testBoundary("odd barrett", 2);
  testBoundary("even barrett", 1);
  testBoundary("solinas", 3);
});

describe("tiles", () => {
  testTiling("even barrett", 25, 8);
  testTiling("solinas", 29, 7);
  testTiling("montgomery", 31, 10);
});

describe("shapes of modulus", () => {
  testFixed({ modulus: 2n });
  testFixed({ modulus: 3n });
  testFixed({ modulus: 105n, reduction: "barrett" });
  testFixed({ modulus: "2^48", limbBits: 24 });
  testFixed({ modulus: "2^48 - 1", reduction: "montgomery" });
  testFixed({ modulus: "2^64 + 1", reduction: "solinas" });
  testFixed({ modulus: randomOdd(37), limbBits: 8 });
});

describe("square roots", () => {
  testFixed({ modulus: PRIMES["5 mod 8"][1] });
  testFixed({ modulus: PRIMES.Fermat[0] });
  testFixed({ modulus: PRIMES["large least non-residue"][0] });
  testFixed({ modulus: PRIMES["high 2-adicity"][0] });
  testComposite(PSEUDOPRIMES["strong to the first primes"][1]);
});

describe("limb counts", () => {
  testSized({ limbs: 1 }, 2);
  testSized({ limbs: 2 }, 2);
});

describe("--wasm", () => {
  test.each([
    ["curve25519-fp", "curve25519-fp"],
    ["even256", "10^77"],
  ])("stores the same residues as the plain %s", async (name, modulus) => {
    const { module } = await fresh({ modulus, wasm: true });
    expect(module.backend()).toBe("wasm");
    expectSameResults(module, checkedIn(name).module);
  });

  describe("for a limb count", async () => {
    const loaded = await fresh<Sized>({ bits: 256, wasm: true });
    const plain = checkedIn<Sized>("bits256").module;
    const moduli = [2n, 3n, twoTo(100), randomOdd(130), randomEven(256), twoTo(plain.MAX_BITS) - 1n];

    test.each([
      ["wasm", loaded.module],
      ["js", loadWithoutWasm<Sized>(loaded.code, "missing")],
    ])("contexts on the %s back end store the same residues as plain ones", (backend, module) => {
      for (const m of moduli) {
        for (const [i, context] of contextsFor(module, m).entries()) {
          expect(context.backend()).toBe(backend);
          expectSameResults(context, contextsFor(plain, m)[i]);
        }
      }
    });

    test("contexts and their fixedBase tables can take turns in one memory", () => {
      const subjects = moduli.flatMap((m) => subjectsFor(loaded, m));
      const turns = subjects.map((s) => [s, s.field.fixedBase(s.field.fromBigInt(7n), 64), startChain(s)] as const);
      for (const round of span(1, 30)) {
        for (const [s, table, advance] of turns) {
          const [out, e] = [s.dirty(), s.random.ofBits(64)];
          table.pow(out, e);
          s.holds(out, power(7n, e, s.m), "fixedBase", e);
          advance();
          if (round % 10 === 0) s.field.wipe();
        }
      }
    });
  });
});
