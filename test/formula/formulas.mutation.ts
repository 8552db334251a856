import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { verify } from "../../generator/index.js";
import { twoTo } from "../support/integers.js";
import { compiledText } from "./compiled.js";
import { mutantsOf, sampled, tryMutants } from "./mutants.js";
import { BASICS, SAMPLE_EXPORTS, sampleFor } from "./sample.js";

describe.each([
  ["Montgomery", 3n ** 55n + 2n, 4],
  ["Solinas", twoTo(89) - 1n, 1],
  ["Barrett", 10n ** 26n, 1],
])("formulas with %s reduction", (_, modulus, count) => {
  let text: Promise<string>;
  const module = () => {
    text ??= compiledText(sampleFor(modulus), { modulus, wasm: true, only: [...BASICS, ...SAMPLE_EXPORTS] });
    return text;
  };

  test("no mutant that changes a result passes verify", async () => {
    const mutants = sampled(await mutantsOf(await module()), count);
    const { rejected, escaped } = await tryMutants(mutants, modulus);
    expect(escaped).toEqual([]);
    expect(new Set(mutants.map(({ kind }) => kind)).size).toBeGreaterThan(25);
    expect(rejected).toBeGreaterThan(0.7 * mutants.length);
  });

  test.runIf(count > 1)("a module that has lost a part of its formulas fails", async () => {
    const code = await module();
    const cuts = [
      /\n\/\/ ── Core program ──[\s\S]*/,
      /export function turn\([\s\S]*?\n}\n/,
      /\/\/ Formulas on int64.*\n/g,
      /const walk\$table\$.*\n/,
    ];
    for (const cut of cuts) expect((await verify(code.replace(cut, ""))).ok, String(cut)).toBe(false);
    expect((await verify(`${code}\nfunction spoil() { walk$formula.constants = []; }`)).ok).toBe(false);
  });

  test.runIf(count > 1)("a module passes after Prettier, with CRLF", async () => {
    const formatted = await format(await module(), {
      parser: "typescript",
      endOfLine: "crlf",
      singleQuote: true,
      semi: false,
    });
    expect((await verify(formatted)).failures).toEqual([]);
  });
});
