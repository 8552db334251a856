import uglify from "uglify-js";
import { describe, expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { checkContexts, checkModule } from "../support/checks/index.js";
import { isSized, load, stripTypes } from "../support/modules.js";
import { MINIFIERS } from "./minifiers.js";

describe.each([
  ["one word", { modulus: 998244353n }],
  ["Montgomery", { modulus: "goldilocks" }],
  ["Solinas", { modulus: "2^130 - 5" }],
  ["Barrett", { modulus: "10^20" }],
  ["tiles", { modulus: "2^190 - 3^100 + 2", limbBits: 8 }],
  ["a limb count", { limbs: 3 }],
  ["a limb count and WebAssembly", { limbs: 3, wasm: true }],
])("a module with %s", (_, options) => {
  const generated = generate(options);
  test.each(Object.keys(MINIFIERS))("passes every check after %s with its unsafe options", async (name) => {
    const { code } = await generated;
    const { module } = load(MINIFIERS[name](stripTypes(code)), "js");
    if (isSized(module)) checkContexts({ module, code }, 3n ** 41n, 1);
    else checkModule({ module, code }, module.MODULUS, 1);
  });
});

// With this option uglify-js turns `f(t, x) { t[0] = x[0]; }` into nothing wherever it inlines it.
test.each([{ modulus: "2^190 - 3^100 + 2", limbBits: 8 }, { limbs: 25 }])(
  "a tiled module %o throws, and gives no wrong number, after uglify-js with pure_getters",
  async (options) => {
    const source = stripTypes((await generate(options)).code);
    const { module } = load(uglify.minify(source, { module: true, compress: { pure_getters: true } }).code, "js");
    expect(() => (module.createMontgomery?.(3n ** 300n) ?? module).fromBigInt(1n)).toThrow(/pure_getters/);
  },
);
