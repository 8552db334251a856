import { expect, test } from "vitest";
import { type GenerateOptions, generate } from "../../generator/index.js";
import { checkContexts, checkModule } from "../support/checks/index.js";
import { fresh, isSized, load } from "../support/modules.js";
import { CLEAN, typeCheck } from "../support/tools.js";
import { expectEmittedTestsWork } from "./suites/emitted-tests.js";
import { titleOf } from "./suites/fresh.js";
import { checkOnly, exportedNames } from "./suites/only.js";
import { expectPortable } from "./suites/portability.js";

const SPREAD = [
  { modulus: 2n },
  { modulus: 17n, reduction: "barrett", wasm: true },
  { modulus: "2^130 - 5" },
  { modulus: "10^60", limbBits: 8 },
  { modulus: "3^125", limbBits: 8, wasm: true },
  { limbs: 1 },
  { limbs: 24, wasm: true },
] as const;

/** Generates a module for each of the exports that `wanted` accepts, with that export alone. */
async function checkEachAlone(options: GenerateOptions, wanted: (name: string) => boolean): Promise<void> {
  const whole = await fresh(options);
  const modules = [];
  for (const name of exportedNames(whole.code).filter(wanted)) {
    modules.push({ options: { ...options, only: [name] }, code: await checkOnly(options, whole.module, [name]) });
  }
  expectPortable(Object.fromEntries(modules.map(({ code }, i) => [`module${i}.ts`, code])));
  await expectEmittedTestsWork(modules);
}

for (const options of [{ modulus: "babybear", wasm: true }, { modulus: 1000n }, { limbs: 2 }]) {
  test(`${titleOf(options)}: each operation, constant and type works, compiles and gets tests on its own`, () =>
    checkEachAlone(options, (name) => name !== "backend"));
}

test("backend compiles on its own, although nothing then reads the WebAssembly memory", () =>
  checkEachAlone({ modulus: "babybear", wasm: true }, (name) => name === "backend"));

test("modules of every kind compile, whole and trimmed, and their emitted tests pass", async () => {
  const modules = [];
  for (const options of SPREAD) {
    const trims =
      "limbs" in options
        ? [["createMontgomery"]]
        : [
            ["add", "equals"],
            ["fixedBase", "inv", "wipe"],
          ];
    for (const trimmed of [options, ...trims.map((only) => ({ ...options, only }))]) {
      modules.push({ options: trimmed, code: (await generate(trimmed)).code });
    }
  }
  expectPortable(Object.fromEntries(modules.map(({ code }, i) => [`module${i}.ts`, code])));
  await expectEmittedTestsWork(modules);
});

for (const options of SPREAD) {
  test(`${titleOf(options)}: JavaScript output works, and its declarations compile`, async () => {
    const { code, declarations } = await generate({ ...options, language: "js" });
    const loaded = load(code, "js");
    if (isSized(loaded.module)) checkContexts(loaded, 1001n, 1);
    else checkModule(loaded, loaded.module.MODULUS, 1);
    expect(typeCheck({ "module.d.ts": declarations })).toEqual(CLEAN);
  });
}
