import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { power } from "../support/integers.js";
import { load, stripTypes } from "../support/modules.js";
import { MINIFIERS } from "./minifiers.js";

const m = 998244353n;
const { code } = await generate({ modulus: m, only: ["modPow", "fromBytesLE", "toBytesLE", "create"] });

test.each(Object.keys(MINIFIERS))("products and packed tables survive %s with its unsafe options", (name) => {
  const { modPow } = load(MINIFIERS[name](stripTypes(code)), "js").module;
  expect([modPow(6n, 2n), modPow(m - 12345n, 3n ** 50n)]).toEqual([36n, power(m - 12345n, 3n ** 50n, m)]);
});

test("a build that cancels the carry loads, and then throws at every conversion", () => {
  const { module } = load(code.replace(/ \+ ROUND_\d+ - ROUND_\d+/g, ""));
  expect(() => module.modPow(6n, 2n)).toThrow(/build tool.*unsafe_math/);
  expect(() => module.fromBytesLE(new Uint8Array(4))).toThrow(/build tool/);
  expect(() => module.toBytesLE(module.create())).toThrow(/build tool/);
});
