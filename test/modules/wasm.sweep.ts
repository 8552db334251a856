import { describe, expect, test } from "vitest";
import { verify } from "../../generator/index.js";
import { checkInversion } from "../support/checks/inversion.js";
import { checkFixedBase, checkPower } from "../support/checks/powers.js";
import { power, span } from "../support/integers.js";
import { checkedIn, contextsFor, fresh, isSized } from "../support/modules.js";
import { Subject } from "../support/subject.js";
import { checkedInSubject } from "./suites/checked-in.js";
import { expectSameResults, loadWithoutWasm } from "./suites/wasm.js";

describe.each(["bn254-fr", "modp2048"])("%s with --wasm", (name) => {
  const plain = checkedIn(name).module;
  const { module, code } = checkedIn(`${name}-wasm`);

  test("runs on WebAssembly, and stores the same residues as the plain module", () => {
    expect(module.backend()).toBe("wasm");
    expectSameResults(module, plain);
  });

  test("adds backend and instructions to the exports and changes no other", () => {
    expect(Object.keys(module).sort()).toEqual([...Object.keys(plain), "backend", "instructions"].sort());
  });

  test.each(["missing", "forbidden"] as const)("falls back to JavaScript where WebAssembly is %s", (how) => {
    const fallback = loadWithoutWasm(code, how);
    fallback.wipe();
    expect(fallback.backend()).toBe("js");
    expectSameResults(fallback, plain);
  });
});

describe("inversion in WebAssembly", () => {
  const composite = 15n * (3n ** 220n + 2n);

  async function subjectsFor(options, moduli) {
    const { module, code } = await fresh({ ...options, wasm: true });
    expect((await verify(code)).functions.map(({ name }) => name).join()).toContain("wasm.applyToInverse");
    return moduli.flatMap((m) =>
      (isSized(module) ? contextsFor(module, m) : [module]).map((f) => new Subject(f, m, code)),
    );
  }

  test.each([
    ["Montgomery", composite, "montgomery"],
    ["Barrett", composite, "barrett"],
    ["Solinas", 2n ** 330n - 1n, "solinas"],
  ])("agrees with Euclid for %s", async (_, modulus, reduction) => {
    for (const s of await subjectsFor({ modulus, reduction }, [modulus])) checkInversion(s, 2);
  });

  test("agrees with Euclid in contexts, however short the modulus", async () => {
    const moduli = [3n, 9n, 100n, 2n ** 61n - 1n, composite, 2n ** 380n - 1n];
    for (const s of await subjectsFor({ bits: 380 }, moduli)) checkInversion(s, 2);
  });
});

describe("the WebAssembly engine", () => {
  test("takes exponents with more steps than its tape holds", () => {
    const s = checkedInSubject("bn254-fr-wasm");
    const tapeWords = Number(/WASM_PLAIN[^}]*registers: (\d+)/.exec(checkedIn("bn254-fr-wasm").code)[1]);
    const g = s.field.fromBigInt(5n);
    // A step takes five words, and a window of up to eight bits takes two steps or more.
    checkPower(s, g, s.random.ofBits(2 * tapeWords));
    checkFixedBase(s, g, tapeWords);
  });

  test("keeps a fixedBase table while its memory grows", () => {
    const { field, m, random } = checkedInSubject("bn254-fr-wasm");
    const table = field.fixedBase(field.fromBigInt(5n), 64);
    const e = random.ofBits(256);
    expect(field.modMultiPow(span(1, 256).map(() => [3n, e]))).toBe(power(3n, 256n * e, m));
    const out = field.create();
    table.pow(out, e >> 192n);
    expect(field.toBigInt(out)).toBe(power(5n, e >> 192n, m));
  });
});
