import { describe, expect, test } from "vitest";
import { power, twoTo } from "../support/integers.js";
import { checkedInText, load } from "../support/modules.js";
import { Random } from "../support/random.js";

/** A module with a view of everything that it keeps between calls. */
function exposed(name: string) {
  const code = checkedInText(name);
  const names = [...code.matchAll(/^(?:const|let) (\w+)/gm)].map((match) => match[1]);
  return load(`${code}\nexport const state = () => ({ ${names} });`).module;
}

function arraysIn(state) {
  const arrays = Object.entries(state).filter(([, value]) => Array.isArray(value) || ArrayBuffer.isView(value));
  return Object.fromEntries(arrays.map(([name, array]) => [name, String(array)]));
}

describe.each(["bls12-381-fr", "curve25519-fp", "even256", "modp2048", "bits2048", "bn254-fr-wasm"])("%s", (name) => {
  const module = exposed(name);
  const field = module.createBarrett?.(twoTo(521) - 1n) ?? module;

  function workOnSecrets(seed: number): void {
    const random = new Random(seed);
    const [a, out, wide] = [field.fromBigInt(random.below(field.MODULUS)), field.create(), field.createWide()];
    field.inv(out, a);
    field.invVartime(out, a);
    field.dot(out, [a], [out]);
    field.reduceBytesBE(random.bytes(2 * field.BYTES));
    if (field.BITS < 1000) field.sqrt?.(out, a);
    field.fixedBase(a, 32).pow(out, random.bytes(4));
    field.pow(out, a, random.bytes(8));
    field.mulWide(wide, a, out);
    field.reduce(out, wide);
    field.mulSmall(out, out, random.int(1000));
    field.add(out, out, a);
    field.swap(seed % 2, out, a);
    field.equals(out, a);
    field.toBytesBE(out);
  }

  test("wipe zeroes the elements, Loose and Wide values that it is given", () => {
    const [a, kept, loose, wide] = [
      field.fromBigInt(-1n),
      field.fromBigInt(5n),
      field.createLoose(),
      field.createWide(),
    ];
    field.addLoose(loose, a, kept);
    field.mulWide(wide, a, a);
    field.wipe(a, loose, wide);
    expect(new Set([...a, ...loose, ...wide])).toEqual(new Set([0]));
    expect(field.toBigInt(kept)).toBe(5n);
  });

  test("after wipe, nothing that the module keeps depends on earlier values, Wasm memory included", () => {
    const [first, second] = [1, 2].map((seed) => {
      workOnSecrets(seed);
      const before = arraysIn(module.state());
      field.wipe();
      return { before, after: arraysIn(module.state()) };
    });
    const differing = (when) => Object.keys(first[when]).filter((key) => first[when][key] !== second[when][key]);
    expect(differing("before")).toContain(name.endsWith("wasm") ? "wasmWords" : "REGISTERS");
    expect(differing("after")).toEqual([]);
  });

  test("wipe spares the constants", () => {
    field.wipe();
    expect(field.modPow(3n, 1000n)).toBe(power(3n, 1000n, field.MODULUS));
    expect((3n * field.modInv(3n)) % field.MODULUS).toBe(1n);
  });
});
