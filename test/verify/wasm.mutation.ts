import { describe, expect, it } from "vitest";
import { verify } from "../../generator/index.js";
import { seeded, spread } from "./random.js";
import { FIXED, moduleOf } from "./subjects.js";
import { binaryOf, disassembled, resealed, tryWasmMutants, wasmMismatchIn, wasmMutantsOf, withBinary } from "./wasm.js";

const only = ["powVartime"];
const MODULES = {
  "an odd modulus": { ...FIXED.Montgomery, only },
  "an even modulus": { ...FIXED["Barrett, even"], only },
  "a Solinas modulus": { ...FIXED.Solinas, only },
  tiles: { modulus: 3n ** 500n + 2n, only },
  "a limb count": { limbs: 2, only: ["createBarrett"] },
};

describe("WebAssembly", () => {
  it.each(Object.entries(MODULES))("rejects every mutant that changes a product, for %s", async (name, options) => {
    const code = await moduleOf({ ...options, wasm: true });
    expect(wasmMismatchIn(code)).toBeUndefined();
    const listing = disassembled(code);
    const all = wasmMutantsOf(listing);
    const sample = spread(all, ({ kind, where }) => `${kind} in ${where}`, 80, seeded(name));
    const { rejected, equivalent, escaped } = await tryWasmMutants(code, listing, sample);
    const counts = `${rejected} rejected, ${equivalent.length} accepted with the same products`;
    console.log([`Wasm, ${name}: tried ${sample.length} of ${all.length}; ${counts}`, ...equivalent].join("\n    "));
    expect(escaped).toEqual([]);
    expect(rejected).toBeGreaterThan(2 * equivalent.length);
  });

  it("fails for a change to any one byte, and survives garbled bytes under a matching digest", async () => {
    const code = await moduleOf({ modulus: 97n, only, wasm: true });
    const binary = binaryOf(code);
    const random = seeded("every byte");
    for (let at = 0; at < binary.length; at++) {
      const changed = Buffer.from(binary);
      changed[at] ^= 1 + random.below(255);
      expect((await verify(withBinary(code, changed))).ok, `byte ${at}`).toBe(false);
      const sealed = resealed(code, changed);
      if (at % 3 === 0 && (await verify(sealed)).ok) expect(wasmMismatchIn(sealed), `byte ${at}`).toBeUndefined();
    }
  });
});
