import type { Program } from "../ir/program.js";
import { divstepBounds } from "../layout/inversion.js";
import { kernelEntries, type Operation } from "../layout/kernel-names.js";
import { MAX_SMALL, type Plan } from "../layout/plan.js";
import type { Reduction } from "../spec/spec.js";
import { canonical, testZero } from "./canonical.js";
import { isReduced, pack, unpack } from "./conversions.js";
import { applyDivsteps } from "./divsteps.js";
import { accumulate, carrySum } from "./dot.js";
import { Kernel } from "./kernel.js";
import { combineLimbs, mapLimbs, selectLimbs, swapLimbs } from "./limbwise.js";
import { ProgramBuilder } from "./program-builder.js";
import { addOrSubtract, multiply, multiplySmall, multiplyWide, reduceWide } from "./ring.js";
import type { Row } from "./row.js";

/** Declares the parameters in order and builds the body. It may return a value that the kernel tests for zero. */
type Build = (kernel: Kernel, reduction: Reduction) => Row | undefined;

const element = (kernel: Kernel, name: string): Row => kernel.array(name, "Element");

function lazy(kernel: Kernel, operation: "sum" | "difference"): undefined {
  combineLimbs(kernel, operation, kernel.array("loose", "Loose"), element(kernel, "a"), element(kernel, "b"));
}

const BUILDERS = {
  mul: (kernel, reduction) => multiply(kernel, reduction, false),
  sqr: (kernel, reduction) => multiply(kernel, reduction, true),
  add: (kernel) => addOrSubtract(kernel, "sum"),
  sub: (kernel) => addOrSubtract(kernel, "difference"),
  neg: (kernel) => void mapLimbs(kernel, "negate", element(kernel, "out"), element(kernel, "a")),
  copy: (kernel) => void mapLimbs(kernel, "copy", element(kernel, "out"), element(kernel, "a")),
  equals: (kernel) => testZero(kernel, true),
  isZero: (kernel) => testZero(kernel, false),
  mulWide: (kernel) => multiplyWide(kernel, false),
  sqrWide: (kernel) => multiplyWide(kernel, true),
  reduce: reduceWide,
  addLoose: (kernel) => lazy(kernel, "sum"),
  subLoose: (kernel) => lazy(kernel, "difference"),
  select: (kernel) =>
    void selectLimbs(kernel, element(kernel, "out"), kernel.flag("flag"), element(kernel, "a"), element(kernel, "b")),
  swap: (kernel) => void swapLimbs(kernel, kernel.flag("flag"), element(kernel, "a"), element(kernel, "b")),
  mulSmallUnchecked: (kernel) => multiplySmall(kernel, "Element", MAX_SMALL),
  canonical,
  applyToGcd: (kernel) => applyDivsteps(kernel, false),
  applyToInverse: (kernel) => applyDivsteps(kernel, true),
  settleInverse: (kernel) => multiplySmall(kernel, divstepBounds(kernel.plan).operand, 1),
  unpack: (kernel) => unpack(kernel, false),
  unpackBE: (kernel) => unpack(kernel, true),
  isReduced,
  pack: (kernel) => pack(kernel, false),
  packBE: (kernel) => pack(kernel, true),
  accumulate,
  carrySum,
} satisfies Record<Operation, Build>;

/** Builds the kernels of a plan, or those of some operations only. */
export function buildProgram(plan: Plan, only?: readonly Operation[]): Program {
  const program = new ProgramBuilder();
  for (const { operation, reduction, routine } of kernelEntries(plan)) {
    if (only && !only.includes(operation)) continue;
    const kernel = new Kernel(plan, program, routine);
    program.routines.set(routine, kernel.finish(BUILDERS[operation](kernel, reduction)));
  }
  return program.finish();
}
