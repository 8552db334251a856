import { describe, expect, test } from "vitest";
import { Algebra } from "../../generator/formula/algebra.js";
import { formsOf } from "../../generator/formula/meaning.js";
import { allocateRegisters } from "../../generator/formula/passes/allocation.js";
import { mergeCommonTerms } from "../../generator/formula/passes/common-terms.js";
import { groupSums } from "../../generator/formula/passes/fuse.js";
import { Reductions } from "../../generator/formula/passes/reductions.js";
import type { Block, Residue, Unit } from "../../generator/formula/program.js";
import type { Step } from "../../generator/formula/steps.js";
import { range } from "../../generator/ir/at.js";
import { proveSameEffect } from "../../generator/proof/formula/equivalence.js";

const P = 2n ** 127n - 1n;
const LENGTH = 600;
const UNIT = { slots: [], tables: [] } as unknown as Unit;

/** s = step(s, slot i) for each slot in turn. Every s is kept, or only the last. */
function running(step: (s: number, x: number, next: number) => Residue[], keepsAll: boolean): Block {
  const nodes: Residue[] = [{ op: "constant", value: 3n }];
  const assigns = range(LENGTH).map((slot) => {
    nodes.push({ op: "slot", slot }, ...step(nodes.length - 1, nodes.length, nodes.length + 1));
    return { slot, node: nodes.length - 1 };
  });
  const origin = { file: "f.ts", line: 1 };
  return {
    kind: "block",
    nodes: nodes.map((node) => ({ ...node, origin })),
    assigns: assigns.slice(keepsAll ? 0 : -1),
    tests: [],
  };
}

function stepsOf(block: Block, pins: boolean): Step[] {
  const graph = mergeCommonTerms(block, P);
  const reductions = new Reductions(P, (sum) => sum.length <= 7, false);
  const assigns = groupSums(pins ? graph : { ...graph, pinned: new Set() }, P, reductions, false);
  return allocateRegisters(reductions.steps, assigns, []);
}

const sum = (left: number, right: number): Residue[] => [{ op: "add", left, right }];

describe("a long block", () => {
  test.each([
    ["a sum", running(sum, false)],
    ["the prefixes of a sum", running(sum, true)],
    ["the prefixes of a product", running((left, right) => [{ op: "mul", left, right }], true)],
    ["Horner's rule at a constant", running((s, x, next) => [{ op: "mul", left: s, right: 0 }, ...sum(next, x)], true)],
  ])("with %s has forms of a bounded size, and its proof still sees a wrong step", (_, block) => {
    const algebra = new Algebra(P);
    const slot = (index: number) => algebra.unknown(`${index}`);
    const forms = formsOf(algebra, block, { slot, pick: slot, integer: String }, true);
    expect(Math.max(...forms.map((form) => algebra.sizeOf(form)))).toBeLessThan(LENGTH / 2);

    const steps = stepsOf(block, true);
    proveSameEffect(UNIT, P, [block], steps, undefined);
    const wrong = steps.map((step, i) =>
      i === 5 ? { ...step, operands: step.operands.with(0, { op: "constant", value: 1n }) } : step,
    );
    expect(() => proveSameEffect(UNIT, P, [block], wrong, undefined)).toThrow("not congruent");
  });

  test("is proved too when its steps pass by the values that the proof would name", () => {
    const block = running(sum, false);
    expect(() => proveSameEffect(UNIT, P, [block], stepsOf(block, false), undefined)).not.toThrow();
  });
});
