import { expect } from "vitest";
import { InputError } from "../../../generator/common/errors.js";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { Dice } from "./dice.js";
import { reduced, runSource } from "./run-source.js";
import { compileOrRefuse, P, PRELUDE } from "./support.js";

/** A short program that does little but share arrays, in branches and loops, and change them. */
function aliasingProgram(dice: Dice): string {
  const flag = () => `(n >> ((step++ + ${dice.below(8)}) & 15)) & 1`;
  const place = () => dice.pick(["x", "y", "z", "x", "y", "o.f", "m[0]", "m[1]", `m[${flag()}]`]);
  const entry = () => `${place()}[${dice.pick(["0", "0", "1", flag()])}]`;
  const array = () =>
    dice.either(
      place,
      place,
      place,
      () => `[sum, ${entry()}]`,
      () => `(${flag()} ? ${place()} : ${place()})`,
    );
  const statements = (depth: number, inLoop: boolean): string =>
    Array.from({ length: 1 + dice.below(3) }, () => {
      const simple = () =>
        dice.either(
          () => `${place()} = ${array()};`,
          () => `${place()} = ${array()};`,
          () => `[${place()}, ${place()}] = [${place()}, ${place()}];`,
          () => `${entry()} = sum + ${dice.below(99)}n;`,
          () => `sum = (sum * 7n + ${entry()}) % P;`,
          () =>
            dice.pick([
              `o = { f: ${array()} };`,
              `m = [${array()}, ${array()}];`,
              `if (${flag()}) ${inLoop ? dice.pick(["break", "continue"]) : "return sum"};`,
            ]),
        );
      if (depth === 0 || dice.oneIn(2)) return simple();
      return dice.either(
        () => `if (${flag()}) { ${statements(depth - 1, inLoop)} } else { ${simple()} }`,
        () => `for (let i = 0; i < count; i++) { ${statements(depth - 1, true)} }`,
      );
    }).join("\n");
  return `${PRELUDE}export function f(n: number, count: number) {
    let [sum, step, x, y, z] = [1n, 0, [2n, 3n], [4n, 5n], [6n, 7n]];
    let [o, m] = [{ f: ${dice.pick(["x", "[8n, 9n]"])} }, [${dice.pick(["y", "[10n, 11n]"])}, [12n, 13n]]];
    ${statements(2, false)}
    ${statements(2, false)}
    return sum * 1000n + ${entry()};
  }`;
}

/** Compares such a program with its source. Gives false if it is refused. */
export function checkAliasing(seed: number): boolean {
  const dice = new Dice(seed);
  const source = aliasingProgram(dice);
  const formulas = compileOrRefuse(source);
  if (formulas instanceof InputError) {
    expect(formulas.problem, source).toContain("through another reference");
    return false;
  }
  const { f } = runSource(source);
  const cases = Array.from({ length: 24 }, () => [dice.below(2 ** 16), dice.below(5)]);
  const actual = cases.map((args) => evaluateFormula(formulas[0], P, args));
  expect(actual, `seed ${seed}\n${source}`).toEqual(cases.map((args) => reduced(f(...args), P)));
  return true;
}
