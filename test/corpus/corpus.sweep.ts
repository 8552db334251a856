import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { explain, formatExplanation } from "../../generator/explain/explain.js";
import { generate } from "../../generator/index.js";
import { Dice } from "../formula/front/dice.js";
import { type Functions, reduced } from "../formula/front/run-source.js";
import { type Outcome, outcomeOf } from "../formula/javascript/outcome.js";
import { load } from "../support/modules.js";
import { entryPath, LIBRARIES, type Library } from "./libraries.js";

/** The entry file and its package, as Node runs them. */
function sourceOf(entry: string): Functions {
  const options = { bundle: true, write: false, format: "esm", platform: "node" } as const;
  return load<Functions>(buildSync({ entryPoints: [entryPath(entry)], ...options }).outputFiles[0].text, "js").module;
}

/** Random elements, then one value everywhere, and then a mixture with edges and values out of range. */
function inputsOf({ modulus, argumentsOf }: Library): unknown[][] {
  const dice = new Dice(1);
  const any = (): bigint => dice.integer(modulus);
  const element = (): bigint => (any() * any() * 3n ** 700n + 5n ** 500n) ** 2n % modulus;
  const edges = [0n, 1n, -1n, modulus - 1n, modulus, -modulus, 2n * modulus + 1n];
  const short = (): bigint => BigInt(dice.below(40));
  const sources = [
    ...[1, 2, 3].map(() => [element, element]),
    ...edges.flatMap((edge) => [
      [() => edge, short],
      [element, () => edge % 2n ** 70n],
    ]),
    [() => 0n, () => -1n],
    ...Array.from({ length: 12 }, () => [any, dice.oneIn(4) ? any : short]),
  ];
  return sources.map(([first, second], round) => argumentsOf(first, second, round));
}

/** A message may leave out the numbers that are known only at run time. */
function withoutNumbers(outcome: Outcome): Outcome {
  return "message" in outcome ? { ...outcome, message: outcome.message.replace(/-?\d+/g, "") } : outcome;
}

test.each(LIBRARIES)("$entry compiles untouched, and gives the package's results and errors", async (library) => {
  const { entry, modulus, name } = library;
  const { code } = await generate({ modulus, formulas: entryPath(entry), wasm: true, only: [name], language: "js" });
  const [source, compiled] = [sourceOf(entry), load<Functions>(code, "js").module];
  for (const args of inputsOf(library)) {
    const expected = outcomeOf(() => reduced(source[name](...args), modulus));
    expect(withoutNumbers(outcomeOf(() => compiled[name](...args))), String(args)).toEqual(withoutNumbers(expected));
  }
});

test("explain names the Euclid loop that keeps baby-jubjub slow", async () => {
  const { entry, modulus } = LIBRARIES.find(({ entry }) => entry === "baby-jubjub");
  const text = formatExplanation(await explain({ modulus, formulas: entryPath(entry), target: "bigint" }));
  expect(text).toMatch(/f1-field\.js:\d+/);
  expect(text).toContain("inv(");
});
