import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { verify } from "../../../generator/index.js";
import { edited, moduleOf } from "../subjects.js";

const stored = (name) => async () => readFileSync(new URL(`../format-1/${name}.txt`, import.meta.url), "utf8");
const without = (name) => (code) => edited(code, new RegExp(`^(?:export )?const ${name}\\b.*`, "m"), "");

function rejects(make, cases) {
  it.each(cases)("%s", async (_, message, change) => {
    const { failures } = await verify(change(await make()));
    expect(failures.map((failure) => failure.message).join("\n")).toMatch(message);
  });
}

describe.each([
  [1, stored("whole-montgomery"), stored("limb-count-wasm")],
  [2, () => moduleOf({ modulus: 998244353n }), () => moduleOf({ limbs: 1 })],
])("a module of format %i is rejected when", (_, fixed, sized) => {
  rejects(fixed, [
    ...["MAX_SMALL", "MODULUS", "R2_MOD_M", "MU"].map((name) => [
      `${name} is deleted`,
      `${name} is not exported`,
      without(name),
    ]),
    ["a private constant is deleted", /ZERO is used, but the module does not declare it/, without("ZERO")],
    [
      "nothing calls a kernel",
      /settleInverse is not exported, and no export uses it/,
      (code) => edited(code, /settleInverse\(out as.*/, ""),
    ],
    ["a driver is replaced", /pow is replaced/, (code) => `${code}function patch() { [pow] = [0]; }\n`],
    [
      "ROOT_OF_UNITY has the wrong order",
      /ROOT_OF_UNITY is not/,
      (code) => edited(code, /(?<=ROOT_OF_UNITY = )(\w+)n/, (_, z) => `${BigInt(z) ** 2n % 998244353n}n`),
    ],
    [
      "tables are packed too tightly",
      /PACKING_UNIT is not/,
      (code) => edited(code, /(?<=PACKING_UNIT = )\d+/, (x) => x / 2),
    ],
    [
      "its limbs are too wide for a packed table",
      /too wide for the tables of powers/,
      (code) => edited(code, /(?<=Element: +\|limb\| ≤ )\d+/, String(2 ** 23)),
    ],
  ]);
  rejects(sized, [
    [
      "a context loses mulSmall",
      /a context has no mulSmall/,
      (code) => edited(code, /\bmulSmall,/, "", "function createContext"),
    ],
    [
      "a context loses mul",
      /a context has no mul$/,
      (code) =>
        code.includes("...ring }")
          ? edited(edited(code, "{ mul, ", "{ "), "...ring }", "mul, ...ring }")
          : edited(code, /\bmul,(?=[^;]*\};\n\}\n)/, "", "function createContext"),
    ],
    ["a context loses a helper", /ONE is used, but/, (code) => edited(code, /const ONE = .*/, "")],
  ]);
});
