import { describe, expect, test } from "vitest";
import { checkFixedBase, checkPower } from "../support/checks/powers.js";
import { power, span } from "../support/integers.js";
import { checkedIn } from "../support/modules.js";
import { checkedInSubject } from "./suites/checked-in.js";
import { expectSameResults, loadWithoutWasm } from "./suites/wasm.js";

describe.each(["bn254-fr", "modp2048"])("%s with --wasm", (name) => {
  const plain = checkedIn(name).module;
  const { module, code } = checkedIn(`${name}-wasm`);

  test("runs on WebAssembly, and stores the same residues as the plain module", () => {
    expect(module.backend()).toBe("wasm");
    expectSameResults(module, plain);
  });

  test("adds backend to the exports and changes no other", () => {
    expect(Object.keys(module).sort()).toEqual([...Object.keys(plain), "backend"].sort());
  });

  test.each(["missing", "forbidden"] as const)("falls back to JavaScript where WebAssembly is %s", (how) => {
    const fallback = loadWithoutWasm(code, how);
    fallback.wipe();
    expect(fallback.backend()).toBe("js");
    expectSameResults(fallback, plain);
  });
});

describe("the WebAssembly engine", () => {
  test("takes exponents with more steps than its tape holds", () => {
    const s = checkedInSubject("bn254-fr-wasm");
    const tapeWords = Number(/WASM_REGISTERS = (\d+)/.exec(checkedIn("bn254-fr-wasm").code)[1]);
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
