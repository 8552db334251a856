import { describe, expect, test } from "vitest";
import { ModuleText } from "../../generator/decompile/module-text.js";
import { printRoutine } from "../../generator/emit/print-routine.js";
import { DOUBLE, INT64 } from "../../generator/ir/target.js";
import { Kernel } from "../../generator/kernels/kernel.js";
import { ProgramBuilder } from "../../generator/kernels/program-builder.js";
import { changeRadix } from "../../generator/kernels/radix.js";
import { magnitudeOf, outputRanges, signedRanges, unsignedRanges } from "../../generator/layout/radix.js";
import { contextPlan } from "../../generator/plan/candidates.js";
import { proveRadixChange } from "../../generator/proof/radix.js";
import { stripTypes } from "../support/modules.js";
import { Random } from "../support/random.js";

function build(target, tile, change) {
  const builder = new ProgramBuilder();
  const kernel = new Kernel({ ...contextPlan(target, 4, 24), tile }, builder, "convert");
  const out = kernel.array("out", outputRanges(change).map(magnitudeOf));
  changeRadix(kernel, "convert", out, kernel.array("x", change.from.ranges.map(magnitudeOf)), change);
  builder.routines.set("convert", kernel.finish(undefined));
  return builder.finish();
}

function print(program) {
  const arrays = [...program.arrays].map(([name, { length }]) => `const ${name} = [${new Array(length).fill(0)}];`);
  return [...arrays, ...[...program.routines.values()].map((routine) => printRoutine(program, routine))].join("\n");
}

const spelled = (digits, bits) => digits.reduceRight((sum, digit) => (sum << BigInt(bits)) + BigInt(digit), 0n);
const lazy = (bits, count) => signedRanges(new Array(count).fill(2 ** bits + 12345));

const SOURCES = {
  bytes: { bits: 8, ranges: unsignedRanges(8, 70) },
  words: { bits: 32, ranges: unsignedRanges(32, 30) },
  "digits with spare ones": { bits: 23, ranges: unsignedRanges(23, 62, 1370) },
  "signed limbs": { bits: 24, ranges: lazy(23, 40) },
  "uncarried columns": { bits: 24, ranges: lazy(40, 5) },
  "one digit": { bits: 26, ranges: lazy(26, 1) },
};
const TARGETS = [
  [8, false],
  [23, true],
  [29, false],
  [30, true],
  [32, false],
];

describe.each(Object.entries(SOURCES))("a change of radix from %s", (name, from) => {
  test.each(TARGETS)("to %i bits (balanced: %s) is proved, and spells the same integer", (bits, balanced) => {
    const change = { from, to: { bits, balanced, count: Math.ceil((from.bits * from.ranges.length) / bits) } };
    const random = new Random(name);
    for (const tile of [undefined, 9]) {
      proveRadixChange(build(INT64, tile, change), INT64, "convert", change);
      const code = print(build(DOUBLE, tile, change));
      proveRadixChange(new ModuleText(code).lift("convert"), DOUBLE, "convert", change);
      const convert = new Function(`${stripTypes(code)}; return convert;`)();
      for (let round = 0; round < 12; round++) {
        const digits = from.ranges.map(([low, high]) => {
          const choices = [low, high, low + random.int(high - low + 1)];
          return choices[round] ?? random.pick(choices);
        });
        const out = [];
        convert(out, digits);
        expect(spelled(out, bits)).toBe(spelled(digits, from.bits));
        const outside = ([low, high], i) => out[i] < low || out[i] > high + Number(balanced);
        expect(outputRanges(change).filter(outside)).toEqual([]);
      }
    }
  });
});

test("the proof refuses a kernel that was built for narrower digits, or for another radix", () => {
  const change = { from: SOURCES.bytes, to: { bits: 24, count: 24, balanced: false } };
  const program = build(DOUBLE, undefined, change);
  const prove = (from) => () => proveRadixChange(program, DOUBLE, "convert", { ...change, from });
  expect(prove({ bits: 8, ranges: unsignedRanges(9, 70) })).toThrow(/no digit/);
  expect(prove({ ...SOURCES.bytes, bits: 9 })).toThrow(/do not spell/);
});
