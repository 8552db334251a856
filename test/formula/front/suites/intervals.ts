import { expect, test } from "vitest";
import { resultOf } from "../../../../generator/formula/front/values/intervals.js";
import type { IntegerOperator } from "../../../../generator/formula/program.js";
import { Dice } from "../dice.js";

const EDGES = [-(2 ** 31), 1 - 2 ** 31, -65536, -33, -2, -1, 0, 1, 2, 5, 31, 32, 255, 2 ** 30, 2 ** 31 - 1];
const DIVISIONS = { floorDiv: "Math.floor(a / b)", truncDiv: "Math.trunc(a / b)" };

test.each<IntegerOperator>(["+", "-", "*", "%", "floorDiv", "truncDiv", "&", "|", "^", "<<", ">>", ">>>"])(
  "the interval of %s holds what JavaScript gives",
  (operator) => {
    const dice = new Dice(1);
    const compute = new Function("a", "b", `return ${DIVISIONS[operator] ?? `a ${operator} b`}`);
    const operand = () => {
      const [low, value, high] = [0, 1, 2].map(() => dice.pick(EDGES)).sort((x, y) => x - y);
      return { low, high, value: dice.pick([low, value, high]) };
    };
    const escapes = Array.from({ length: 1000 }, () => [operand(), operand()]).filter(([a, b]) => {
      const [result, { low, high }] = [compute(a.value, b.value), resultOf(operator, a, b)];
      return Number.isFinite(result) && !(low <= result && result <= high);
    });
    expect(escapes).toEqual([]);
  },
);
