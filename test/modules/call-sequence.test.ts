import { describe, expect, test } from "vitest";
import { bytesBE, twoTo } from "../support/integers.js";
import { checkedInText, load } from "../support/modules.js";
import { Random } from "../support/random.js";

/** A module that logs each call of a kernel or of a table read, with which arrays it got, and each Wasm step. */
function traced(name: string) {
  const code = checkedInText(name)
    .replace(
      /^(?:export )?function (mul|sqr|copy|select|canonical|montgomeryMul|montgomerySqr|copyKernel)\(.*\{$/gm,
      '$& log("$1", ...arguments);',
    )
    .replace(/^function addOneOfFour\(.*\{$/m, '$& log("read " + first, sum, entries);')
    // The last word of a step is the secret index of a lookup, which reads every entry.
    .replace(/const record = .*\{$/m, "$& log([step, out, a, third].join());");
  return load(`
    export const calls = [];
    const names = new Map();
    const nameOf = (array) => names.get(array) ?? names.set(array, names.size).get(array);
    const log = (what, ...arrays) => calls.push([what, ...arrays.map(nameOf)].join());
    export const forget = () => { calls.length = 0; names.clear(); };
    ${code}
  `).module;
}

describe.each(["p256-fp", "even256", "modp2048", "bits256", "bn254-fr-wasm"])("the kernel calls of %s", (name) => {
  const module = traced(name);
  const field = module.createMontgomery?.(twoTo(255) - 19n) ?? module;
  const [out, g] = [field.create(), field.fromBigInt(3n)];
  const table = field.fixedBase(g, 96);
  const random = new Random(name);
  const fullLength = [twoTo(88), twoTo(96) - 1n, random.ofBits(96), random.ofBits(90)];
  const exponents = [...fullLength, ...[0n, 1n, ...fullLength].map((e) => bytesBE(e, 12))];

  function distinctSequences(run) {
    const sequences = exponents.map((e) => {
      module.forget();
      run(e);
      return module.calls.join(" ");
    });
    return new Set(sequences).size;
  }

  test("are the same in pow for all exponents of one length", () => {
    expect(distinctSequences((e) => field.pow(out, g, e))).toBe(1);
  });

  test("are the same in a fixedBase power for all exponents", () => {
    expect(distinctSequences((e) => table.pow(out, e))).toBe(1);
  });

  test("differ in powVartime, which shows that the log can tell", () => {
    expect(distinctSequences((e) => field.powVartime(out, g, e))).toBeGreaterThan(4);
  });
});
