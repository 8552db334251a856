import { isDeepStrictEqual } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { type GenerateOptions, verify } from "../../generator/index.js";
import { load } from "../support/modules.js";
import { frozenModules } from "../verify/format-2/frozen.js";
import { compiledText, type WithFormulas } from "./compiled.js";
import { CALLS, P, PLAIN } from "./hand-built.js";
import { type Change, IN_FORMULAS, IN_HELPERS, mutate, SHARED_CODE, sampled } from "./mutants.js";

vi.mock("../../generator/formula/front/index.js", async (original) => ({
  ...(await original<object>()),
  ...(await import("./hand-built.js")).frontEnd,
}));

const same = async (text: string) => text;
const FORMULAS = /── Formulas ──[\s\S]*?(?=\n\/\/ ── )/g;

/** Each of these changes what a function does, or could. */
const IN_STATEMENTS: Change[] = [
  ["exact operator", /(?<=^ +e\d = e\d) (?:<<|\/|\*\*|&) /gm, () => " + "],
  ["exact comparison", /(?<=\+\(e\d) (?:<|===) /g, () => " <= "],
  ["exact operands", /(?<=^ +e2 = )e0 (\S+) e1/gm, (_, operator) => `e1 ${operator} e0`],
  ["exact constant", /\(-(0x\w+)\)/g, (_, size) => size],
  ["wrapping", /asUintN/g, () => "asIntN"],
  ["exact argument", /(?<=FORMULA_EXACTS\[|takeExact\()\d/g, (x) => `${Number(x) ^ 1}`],
  ["field", /(?<=(?:load|store)\w+\(.*, )[01](?=, (?:\w+, )?")/g, (x) => `${Number(x) ^ 1}`],
  ["width", /(?<=newArray\(\w+, )\d/g, (x) => `${Number(x) + 1}`],
  ["dropped release", /^ +(?:release|resize)Arrays?\(.*$/gm, () => ""],
  ["error type", /(?<=new |throwError\()(?:Type|Range)Error/g, () => "Error"],
  ["error text", /"(?:unlucky|Negative)"/g, () => '"other"'],
  ["dropped throw", /^ +throw.*$/gm, () => ""],
  ["call arguments", /(?<=^ +\w+\$routine\((?:\w+, )*)(s\d), (\S+?)(?=\);)/gm, (_, x, y) => `${y}, ${x}`],
  ["routine parameters", /(?<=^function outer\$routine\([^)]*)s0(:[^)]*)s3/gm, (_, between) => `s3${between}s0`],
  ["written parameter", /(?<=^ +)n1 = int32\(n0 \+ 1.*/gm, (line) => `${line} n0 = n0;`],
  ["routine result", /(?<=ROUTINE_BIGINTS\[)\d/g, (x) => `${Number(x) + 1}`],
  ["dropped result", /^ +(?:\w+ = ROUTINE_BIGINTS.*|ROUTINE_BIGINTS.*)$/gm, () => ""],
  ["routine registers", /(?<=frameOf\()\w+(?=\$)/g, (name) => (name === "inner" ? "outer" : "inner")],
  ["shape", /(?<=field: |widths: \[)\d/g, (x) => `${Number(x) + 1}`],
  ["kind of residue", /(?<=\$shapes\[\d\]!, )false/g, () => "true"],
  ["unguarded call", /beginCall\(\w+\$formula\)|endCall\(resume\$\)/g, () => "undefined"],
];

async function passing(mutants: ReturnType<typeof mutate>): Promise<{ shown: string; text: string }[]> {
  const passed = [];
  for (const mutant of mutants) {
    const text = await mutant.text();
    if ((await verify(text)).ok) passed.push({ shown: mutant.shown, text });
  }
  return passed;
}

describe.each<GenerateOptions>([{}, { target: "bigint" }])("every statement, with %j", (options) => {
  let text: Promise<string>;
  const module = () => {
    text ??= compiledText("", { modulus: P, only: Object.keys(PLAIN), ...options });
    return text;
  };

  test("no edit of a primitive, a call, a throw, a shape or a helper passes verify", async () => {
    const code = await module();
    const mutants = [...mutate(code, FORMULAS, IN_STATEMENTS, same), ...mutate(code, SHARED_CODE, IN_HELPERS, same)];
    expect([...new Set(mutants.map(({ kind }) => kind))]).toEqual(
      [...IN_STATEMENTS, ...IN_HELPERS].map(([kind]) => kind),
    );
    expect((await passing(sampled(mutants, 1))).map(({ shown }) => shown)).toEqual([]);
  });

  test("no edit of a conversion that only the formulas use passes", async () => {
    const name = options.target ? "residueOf" : "toBigInt";
    const edited = (await module()).replace(new RegExp(`(?<=\\nfunction ${name}\\([^}]*return )`), "1n + ");
    expect((await verify(edited)).failures).toHaveLength(1);
  });

  test("no other mutant that changes a result passes", async () => {
    for (const { shown, text } of await passing(sampled(mutate(await module(), FORMULAS, IN_FORMULAS, same), 1))) {
      const mutant = load<WithFormulas>(text).module;
      const isRight = CALLS.every(([name, ...args]) =>
        isDeepStrictEqual(mutant[name](...args), PLAIN[name].apply(null, args)),
      );
      expect(isRight, shown).toBe(true);
    }
  });
});

test.each(["prepared constants", "on bigint"])(
  "the sizes and helpers of format 2 are checked too, %s",
  async (target) => {
    const { code } = frozenModules(2).find(({ name }) => name === `random programs, ${target}`);
    const edits: [RegExp, string][] = [
      [/(?<=FORMULA_INTEGERS = .*Int32Array\()\d+/, "1"],
      [/(?<=function isBelow.*\n)[^}]*/, "return a - b;"],
      [/(?<=function takeNumber[^}]*\] = )x/, "-x"],
      [/(?<=function takeBigInt.*\n)[^}]*/, ""],
    ];
    for (const [pattern, replacement] of edits) {
      const { failures } = await verify(code.replace(pattern, replacement));
      expect(
        failures.map(({ message }) => message),
        String(pattern),
      ).toEqual([expect.stringMatching(/is not the helper/)]);
    }
  },
);
