import { range } from "../../../generator/ir/at.js";
import { Dice } from "./dice.js";

/**
 * A short program of comparisons, corrections by the modulus and little else, with every input near a tiny modulus.
 * It is aimed at what the compiler infers about ranges: one that is wrong by 1 shows on some input.
 */
export function rangeProgram(seed: number): { source: string; modulus: bigint; inputs: unknown[][] } {
  const dice = new Dice(seed);
  const modulus = dice.pick([5n, 5n, 4n, 3n, 2n]);
  const name = () => dice.pick(["x", "y", "x", "y", "a", "b"]);
  const constant = () =>
    dice.pick(["0n", "0n", "0n", "P", "P", "P", "1n", "2n", "(-1n)", "(P - 1n)", "(P + 1n)", "(-P)", "(2n * P)"]);
  const order = () => dice.pick(["<", "<", "<=", ">", ">=", ">=", "===", "!=="]);
  const atom = () => (dice.oneIn(3) ? constant() : name());
  const test = (of = name()): string =>
    dice.either(
      () => `(${of} ${order()} ${constant()})`,
      () => `(${of} ${order()} ${constant()})`,
      () => `(${of} ${order()} ${name()})`,
      () => `(${value(0)} ${order()} ${atom()})`,
      () =>
        dice.pick([
          `(!${of})`,
          `(${of} < 0n || ${of} >= P)`,
          `(${of} % P ${order()} 0n)`,
          `(Number(${of} % 64n) ${order()} ${dice.below(6) - 1})`,
        ]),
      () => `(${test(of)} ${dice.pick(["&&", "||"])} ${test()})`,
    );
  const corrected = (of: string) => dice.pick([`${of} + P`, `${of} - P`, `P - ${of}`, of, `-${of}`, constant()]);
  const value = (depth: number): string => {
    const [of, inner] = [name(), () => (depth > 0 && dice.oneIn(2) ? value(depth - 1) : atom())];
    return dice.either(
      () => `(${inner()} ${dice.pick(["+", "-", "*"])} ${inner()})`,
      () => dice.pick([`(${inner()} % P)`, `mod(${inner()}, P)`, `mod(${inner()}, P)`, `inv(${inner()}, P)`]),
      () =>
        `(${inner()} ${dice.pick(["%", "/", "&", "|", "^"])} ${dice.oneIn(3) ? name() : constant().replace(/^0n/, "3n")})`,
      () =>
        dice.pick([
          `(${of} >> 1n)`,
          `(${of} << 1n)`,
          `(~${of})`,
          `(${of} ** 2n)`,
          `BigInt.asIntN(2, ${of})`,
          `BigInt.asUintN(2, ${of})`,
        ]),
      ...(depth > 0
        ? range(2).map(() => () => `(${test(of)} ? ${corrected(of)} : ${dice.oneIn(4) ? corrected(of) : of})`)
        : []),
    );
  };
  const statement = (depth: number): string => {
    const to = dice.pick(["x", "y"]);
    return dice.either(
      () => `${to} = ${value(1)};`,
      () => `${to} = ${value(1)};`,
      () => `if ${test(to)} ${to} = ${corrected(to)};`,
      () => `if ${test()} ${dice.pick(['throw new Error("check")', `return [${name()}, true]`])};`,
      () => dice.pick([`while (${to} >= P) ${to} -= P;`, `while (${to} < 0n) ${to} += P;`, "[x, y] = [y, x];"]),
      ...(depth > 0
        ? [
            () => `if ${test()} {\n${statement(0)}\n} else {\n${statement(0)}\n}`,
            () =>
              `for (let i = 0n; i < (b & 3n); i++) {\n${statement(0)}\n${statement(0)}\nif (x * y > 999n || x * x > 999n || y * y > 999n) break;\n}`,
          ]
        : []),
    );
  };
  const start = (of: string) => dice.pick([of, `${of} % P`, `mod(${of}, P)`, `mod(${of}, P)`, `mod(a * b, P)`]);
  const source = `import { inv, mod } from "limbsmith/formula";
const P = ${modulus}n;
export function f(a: bigint, b: bigint) {
let x = ${start("a")};
let y = ${start("b")};
${range(1 + dice.below(4))
  .map(() => statement(1))
  .join("\n")}
return [${value(1)}, ${dice.oneIn(4) ? "false" : test()}];
}
`;
  const near = range(4 * Number(modulus) + 1).map((index) => BigInt(index) - 2n * modulus);
  return { source, modulus, inputs: near.flatMap((a) => near.map((b) => [a, b])) };
}
