import { runInNewContext } from "node:vm";
import { expect } from "vitest";
import { type Arithmetic, stripTypes } from "../../support/modules.js";
import { Random } from "../../support/random.js";

/** Runs a module in a realm of its own, where WebAssembly is missing or may not compile. */
export function loadWithoutWasm<Exports = Arithmetic>(code: string, how: "missing" | "forbidden"): Exports {
  const module = { exports: {} };
  const script = `${how === "missing" ? "delete globalThis.WebAssembly;" : ""}(() => {${stripTypes(code, "cjs")}})()`;
  runInNewContext(script, { module }, { contextCodeGeneration: { strings: false, wasm: how !== "forbidden" } });
  return module.exports as Exports;
}

/** The stored residues that the long operations give on fixed inputs. */
function rawResults(field: Arithmetic): bigint[] {
  const random = new Random(field.MODULUS);
  const [a, b] = [field.fromBigInt(random.below(field.MODULUS)), field.fromBigInt(-2n)];
  const e = random.ofBits(70);
  const out = field.create();
  const operations = [
    () => field.pow(out, a, e),
    () => field.powVartime(out, a, e),
    () =>
      field.multiPow(
        out,
        [a, b].map((base) => [base, e]),
      ),
    () => field.fixedBase(a, 70).pow(out, e),
    () => field.inv(out, a),
    () => field.mul(out, a, a),
    () => field.BITS < 1000 && field.sqrt?.(out, out),
  ];
  return operations.map((run) => {
    run();
    return field.toRaw(out);
  });
}

export function expectSameResults(actual: Arithmetic, plain: Arithmetic): void {
  for (const name of ["MODULUS", "LIMBS", "LIMB_BITS", "REDUCTION"] as const) expect(actual[name]).toBe(plain[name]);
  expect(rawResults(actual)).toEqual(rawResults(plain));
}
