import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { checkLoose } from "../support/checks/ring.js";
import { checkedInText, load, ROOT } from "../support/modules.js";
import { Subject } from "../support/subject.js";
import { checkedInSubject } from "./suites/checked-in.js";

function bundle(name: string, exports: string): string {
  const stdin = { contents: `export { ${exports} } from "./generated/${name}.ts";`, resolveDir: ROOT };
  return buildSync({ stdin, bundle: true, format: "esm", write: false, minifyWhitespace: true }).outputFiles[0].text;
}

const POWERS = /\b(pow|\w+Power|slidingWindowProduct|combTable|packedTable|\w*ENGINE|REGISTERS)\b/;
const INVERSION = /\b(inv|divsteps|euclidInverse|applyTo\w+|GCD_\w+)\b/;
const TABLES = /\b(ROOT_CHAIN|UNITY_POWERS|WASM_\w+|WebAssembly|MODULUS_LIMBS|RECIPROCAL_DIGITS)\b/;
const BIGINT = /\bBigInt\b|\b(0x[0-9a-f]+|\d+)n\b/;

describe.each(["bn254-fr", "curve25519-fp", "even256", "modp2048", "bn254-fr-wasm", "modp2048-wasm"])("%s", (name) => {
  test("a bundle of mul alone has no powers, inversion, tables or bigint", () => {
    const [alone, more] = [bundle(name, "mul"), bundle(name, "mul, pow, inv, invVartime, fromBytesBE")];
    for (const pattern of [POWERS, INVERSION, TABLES, BIGINT]) {
      expect(pattern.exec(alone)?.[0]).toBeUndefined();
      expect(pattern.test(more)).toBe(true);
    }
  });

  test("a bundle of mul and sqr still multiplies", () => {
    const { field, m } = checkedInSubject(name);
    checkLoose(new Subject({ ...field, ...load(bundle(name, "mul, sqr")).module }, m, checkedInText(name)), 1);
  });
});
