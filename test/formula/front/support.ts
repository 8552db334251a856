import { expect } from "vitest";
import { InputError } from "../../../generator/common/errors.js";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { readFormulas } from "../../../generator/formula/front/index.js";
import type { Formula, Statement } from "../../../generator/formula/program.js";
import { Dice } from "./dice.js";
import { type RandomOptions, randomProgram } from "./random-program.js";
import { reduced, runSource, sourcesOf } from "./run-source.js";

export const P = 2n ** 61n - 1n;
export const MODULI = [2n, 7n, 2n ** 16n, 3n * 5n * 2n ** 40n, P, 2n ** 255n - 19n];

/** Two lines, so that a test's own text starts on line 3. */
export const PRELUDE = `import { inv, mod, pow } from "limbsmith/formula";\nconst P = ${P}n;\n`;

export function flattened(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => {
    if (statement.kind === "if") return [statement, ...flattened(statement.ifTrue), ...flattened(statement.ifFalse)];
    return "body" in statement ? [statement, ...flattened(statement.body)] : [statement];
  });
}

/** The rules of a program that evaluating it does not check. */
function checkRules({ body, tables, slots }: Formula, modulus: bigint): void {
  const demand = (holds: boolean, rule: string) => holds || expect.fail(rule);
  const lists = flattened(body).flatMap((one) =>
    one.kind === "if" ? [one.ifTrue, one.ifFalse] : "body" in one ? [one.body] : [],
  );
  for (const list of [body, ...lists]) {
    for (const [index, block] of list.entries()) {
      if (block.kind !== "block") continue;
      const assigned = new Set(block.assigns.map(({ slot }) => slot));
      demand(assigned.size === block.assigns.length, "a slot is assigned twice");
      demand(
        [...assigned].every((slot) => slot < slots.length),
        "a slot has no entry",
      );
      for (const node of block.nodes) {
        if (node.op === "constant") demand(node.value >= 0n && node.value < modulus, "a constant is not reduced");
        if (node.op === "pow") demand(node.exponent >= 2n, "an exponent is below 2");
        const read = node.op === "pick" ? node.index : node.op === "select" ? node.flag : -1;
        demand(
          block.tests.every(({ variable }) => variable !== read),
          "a block reads its own test",
        );
      }
      const next = list[index + 1];
      if (next?.kind !== "block" || block.tests.length > 0) continue;
      const picked = next.nodes.flatMap((node) => (node.op === "pick" ? tables[node.table].entries : []));
      demand(
        picked.some((entry) => entry.op === "slot" && assigned.has(entry.slot)),
        "two blocks could be one",
      );
    }
  }
}

export function compile(files: string | Record<string, string>, modulus = P): readonly Formula[] {
  const { formulas } = readFormulas(sourcesOf(files), modulus);
  for (const formula of formulas) checkRules(formula, modulus);
  return formulas;
}

/** The formulas, or the refusal. Any other error is thrown. */
export function compileOrRefuse(files: string | Record<string, string>, modulus = P): readonly Formula[] | InputError {
  try {
    return compile(files, modulus);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.problem).toMatch(/^[\w./]+:\d+:\d+: \S/);
    expect(error.hint).toMatch(/\w/);
    return error;
  }
}

/** Compares a random program with its source. Gives false if it is refused, which only a tangled one may be. */
export function checkRandomProgram(seed: number, options: RandomOptions = {}): boolean {
  const modulus = MODULI[seed % MODULI.length];
  const { source, makeArguments } = randomProgram(seed, modulus, options);
  const formulas = compileOrRefuse(source, modulus);
  if (formulas instanceof InputError) {
    if (options.tangled && formulas.problem.includes("through another reference")) return false;
    expect.fail(`seed ${seed}: ${formulas.message}\n${source}`);
  }
  const { f } = runSource(source);
  for (let round = 0; round < 8; round++) {
    const expected = reduced(f(...makeArguments(round)), modulus);
    expect(evaluateFormula(formulas[0], modulus, makeArguments(round)), `seed ${seed}\n${source}`).toEqual(expected);
  }
  return true;
}

/** Arguments for the parameters that the constructs share. `n` is 0 to 4. */
export function sampleArguments(seed: number): unknown[] {
  const dice = new Dice(seed);
  const integer = () => dice.integer(P);
  const bytes = Uint8Array.from({ length: seed % 4 }, () => dice.pick([0, 1, 2, 255]));
  return [integer(), integer(), [integer(), integer(), integer()], seed % 5, dice.oneIn(2), bytes];
}
