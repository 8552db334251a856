import { expect, test } from "vitest";
import { compiled } from "../../formula/compiled.js";
import { runSource } from "../../formula/front/run-source.js";
import { twoTo } from "../../support/integers.js";
import { expectEachLikeSource, formulasFor } from "../vectors/check-each.js";
import { BABYBEAR } from "../vectors/modules.js";
import { checkFixed, checkSized } from "./suite.js";

const options = { target: "bigint", wasm: true } as const;

test.each([2n, 17n, BABYBEAR, twoTo(64) - 59n, 10n ** 30n, twoTo(255) - 19n, twoTo(521) - 1n])(
  "modulo %s, powers, inverses and vectors are right in WebAssembly",
  async (modulus) => {
    const { module } = await checkFixed({ modulus, vectors: true, wasm: true }, 1);
    expect(module.backend?.()).toBe("wasm");
  },
);

test("contexts are right from the least modulus to the largest", () =>
  checkSized({ bits: 256, wasm: true }, [2n, 3n, twoTo(64), 3n ** 100n, twoTo(256) - 2n, twoTo(256) - 189n]));

test("fEach agrees with its source on lanes", async () => {
  const files = { "each.ts": formulasFor(BABYBEAR) };
  const { code, module } = await compiled(files, { modulus: BABYBEAR, vectors: true, ...options });
  expect(code).toContain("runOnLanes");
  expectEachLikeSource(module, runSource(files), "mix", [[3n, -5n], 11n, 4, Uint8Array.of(1, 20, 3, 10)], 7);
  expectEachLikeSource(module, runSource(files), "firstNonZero", [3n, 4n], 7);
});
