import { expect, test } from "vitest";
import { project } from "./project.js";

const withModules = (...modules) => `{\n  "version": 1,\n  "modules": [\n    ${modules.join(",\n    ")}\n  ]\n}`;
const GOOD = '{ "modulus": 97, "out": "a.ts" }';
const second = (fields) => withModules(GOOD, `{ "out": "b.ts", ${fields} }`);

test.each([
  ["", /json:1:1: .*value expected/],
  ["[]", /Expected an object, not an array/],
  ['{ "version": 1 "modules": [] }', /json:1:16: .*comma expected/],
  ["[".repeat(50_000), /limit of 64 levels/],
  [`{ "modules": [${GOOD}] }`, /version: The field is missing/],
  ['{ "version": 2, "targets": {} }', /format version 2.*\n.*Upgrade/],
  [`{ "version": "1", "modules": [${GOOD}] }`, /version: Expected 1, not "1"/],
  ['{ "version": 1, "module": [] }', /module: There is no such field\.\n.*Did you mean modules\?/],
  [withModules(), /modules: It is empty/],
  [withModules('"bn254-fr"'), /modules\[0\]: Expected an object/],
  [withModules('{ "modulus": 97 }'), /modules\[0\]\.out: The field is missing/],
  [second('"modulos": 97'), /json:5:22: modules\[1\]\.modulos: .*\n.*Did you mean modulus\?/],
  [second('"modulus": 97, "limb-bits": 20'), /Did you mean limbBits\?/],
  [second('"modulus": 97, "__proto__": {}'), /__proto__: There is no such field/],
  [second('"modulus": 97, "modulus": 101'), /json:5:37: modules\[1\]\.modulus: The field is given twice/],
  [second('"modulus": 97, "bits": 8'), /modules\[1\]: A module needs exactly one of/],
  [second('"wasm": true'), /modules\[1\]: A module needs exactly one of/],
  [second('"modulus": 18446744069414584321'), /modules\[1\]\.modulus: .*rounded\.\n.*string/],
  [second('"modulus": 9007199254740993'), /rounded/],
  [second('"modulus": 1e400'), /rounded/],
  [second('"modulus": 97.00000000000000000001'), /not an integer/],
  [second('"modulus": 0x61'), /syntax error/],
  [second('"modulus": "bn254"'), /modules\[1\]\.modulus: "bn254" is ambiguous/],
  [second('"modulus": 96, "reduction": "montgomery"'), /modules\[1\]\.reduction: .*even\.\n.*Use "reduction" barrett/],
  [second('"modulus": 97, "reduction": "barret"'), /modules\[1\]\.reduction: .*\n.*Did you mean barrett\?/],
  [second('"modulus": 97, "only": ["mul", 3]'), /modules\[1\]\.only\[1\]: Expected a string/],
  [second('"modulus": 97, "name": "a*/"'), /modules\[1\]\.name: /],
  [second('"modulus": 97, "pick": "p"'), /modules\[1\]\.pick: It needs "from"/],
  [second('"bits": 20000'), /modules\[1\]\.bits: .*limit of 16,384 bits/],
  [second('"from": "gone.pem"'), /modules\[1\]\.from: Cannot read gone\.pem/],
  [second('"bits": 8, "vectors": true'), /modules\[1\]\.vectors: "vectors" does not go with "limbs" or "bits"/],
  [second('"modulus": 97, "formulas": "gone.ts"'), /modules\[1\]\.formulas: Cannot read gone\.ts/],
  [second('"from": "-"'), /modules\[1\]\.from: .*standard input/],
  [withModules(GOOD, '{ "modulus": 101, "out": "./x/../A.ts" }'), /modules\[1\]\.out: modules\[0\] writes A\.ts too/],
  [
    withModules('{ "bits": 8, "out": "a.ts", "tests": true }', '{ "bits": 8, "out": "a.test.ts" }'),
    /writes a\.test\.ts too/,
  ],
])("a bad config names its field and writes nothing (%#)", async (text, message) => {
  const folder = project({ "limbsmith.config.json": text });
  expect(await folder.run("generate")).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(folder.list()).toEqual(["limbsmith.config.json"]);
});
