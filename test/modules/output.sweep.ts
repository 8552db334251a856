import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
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

for (const options of [{ modulus: "babybear", wasm: true }, { modulus: 1000n }, { limbs: 2 }]) {
  test(`${titleOf(options)}: each export works, compiles and gets tests on its own`, async () => {
    const whole = await fresh(options);
    const files = {};
    const names = exportedNames(whole.code);
    for (const [i, name] of names.entries()) files[`only${i}.ts`] = await checkOnly(options, whole.module, [name]);
    expectPortable(files);
    await expectEmittedTestsWork(
      names.map((name, i) => ({ options: { ...options, only: [name] }, code: files[`only${i}.ts`] })),
    );
  });
}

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
