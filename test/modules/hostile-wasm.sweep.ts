import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { compiledText } from "../formula/compiled.js";
import { power, twoTo } from "../support/integers.js";
import { checkedInText, stripTypes } from "../support/modules.js";

const M = twoTo(127) - 1n;
const SOURCE = `const P = ${M}n;
export function chain(x: bigint, rounds: number): bigint {
  let y = x;
  for (let i = 0; i < rounds; i++) y = (y * y + x) % P;
  return y;
}`;

const instanceWith = (exports: string): string =>
  `globalThis.WebAssembly = { validate: () => true, Module: class {}, Instance: class { exports = ${exports}; } }`;
const anyFunction = (body: string): string =>
  `new Proxy({ memory: { buffer: new ArrayBuffer(1 << 22), grow() {} } }, { get: (own, key) => own[key] ?? (() => { ${body} }) })`;

/** Each runs before the module does. */
const ENGINES = {
  missing: "delete globalThis.WebAssembly",
  null: "globalThis.WebAssembly = null",
  "an empty object": "globalThis.WebAssembly = {}",
  "a number": "globalThis.WebAssembly = 1",
  "only asynchronous": "globalThis.WebAssembly = { instantiate: async () => ({}), compile: async () => ({}) }",
  "a getter that throws": 'Object.defineProperty(globalThis, "WebAssembly", { get() { throw new Error("no"); } })',
  "a proxy that throws": 'globalThis.WebAssembly = new Proxy({}, { get() { throw new Error("no"); } })',
  "a validate that throws": 'globalThis.WebAssembly = { validate() { throw new Error("no"); } }',
  "instances without exports": instanceWith("undefined"),
  "instances without a memory": instanceWith("{ fma: 1 }"),
  "instances with an empty memory": instanceWith("{ memory: {} }"),
  "functions that do nothing": instanceWith(anyFunction("")),
  "functions that throw": instanceWith(anyFunction('throw new Error("no");')),
};

function loadAfter(setUp: string, commonJs: string) {
  return runInNewContext(`${setUp}; const module = {}; (() => {${commonJs}})(); module.exports`);
}

test("a module with all three binaries falls back on each of those engines", () => {
  const text = stripTypes(checkedInText("modp2048-wasm"), "cjs");
  for (const [name, setUp] of Object.entries(ENGINES)) {
    const F = loadAfter(setUp, text);
    expect([F.modPowVartime(3n, 5n), F.backend()], name).toEqual([243n, "js"]);
  }
});

describe.each(["limbs", "bigint"] as const)("on %s, a module falls back", async (target) => {
  const texts = [
    await compiledText(SOURCE, { modulus: M, target, wasm: true, vectors: true }),
    (await generate({ bits: 128, target, wasm: true })).code,
  ].map((code) => stripTypes(code, "cjs"));

  test.each(Object.entries(ENGINES))("where WebAssembly is %s", (_, setUp) => {
    const [F, sized] = texts.map((text) => loadAfter(setUp, text));
    for (const field of [F, sized.createMontgomery(M), sized.createBarrett(M)]) {
      expect([field.modPow(3n, 1000n), (field.modInv(3n) * 3n) % M]).toEqual([power(3n, 1000n, M), 1n]);
      expect([field.backend(), ...field.instructions()]).toEqual(["js"]);
    }
    expect(F.chain(2n, 3)).toBe(1446n);
    const v = F.vectorFromBigInts([2n, -3n]);
    F.vectorMul(v, v, v);
    F.chainEach(v, v, 1);
    expect([...F.vectorToBigInts(v)]).toEqual([20n, 90n]);
    F.wipe(v);
  });
});
