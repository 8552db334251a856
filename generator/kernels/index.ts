import type { Program } from "../ir/program.js";
import { hasBigEndianKernels } from "../plan/conversions.js";
import { divstepBounds, hasDivsteps } from "../plan/inversion.js";
import { type Layout, MAX_SMALL, type Plan } from "../plan/plan.js";
import type { Reduction } from "../spec/spec.js";
import { canonical, testZero } from "./canonical.js";
import { isReduced, pack, unpack } from "./conversions.js";
import { applyDivsteps } from "./divsteps.js";
import { accumulate, carrySum } from "./dot.js";
import { Kernel } from "./kernel.js";
import { combineLimbs, mapLimbs, selectLimbs, swapLimbs } from "./limbwise.js";
import { ProgramBuilder } from "./program-builder.js";
import { addOrSubtract, multiply, multiplySmall, multiplyWide, reduceWide } from "./ring.js";
import type { Vector } from "./vector.js";

/** Declares the parameters in order and builds the body. It may return a value that the kernel tests for zero. */
type Build = (kernel: Kernel, reduction: Reduction) => Vector | undefined;

const element = (kernel: Kernel, name: string): Vector => kernel.array(name, "Element");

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
} satisfies Record<string, Build>;

export type Operation = keyof typeof BUILDERS;

/** One kernel of a program: `routine` is its name in the code. */
export interface KernelEntry {
  readonly operation: Operation;
  readonly reduction: Reduction;
  readonly routine: string;
}

const PER_REDUCTION: ReadonlySet<Operation> = new Set(["mul", "sqr", "reduce"]);
const DIVSTEPS: ReadonlySet<Operation> = new Set(["applyToGcd", "applyToInverse", "settleInverse"]);
/** The kernels that modules of format 1 lack. They come last in `BUILDERS`, and have no say in the choice of a plan. */
export const SINCE_FORMAT_2: ReadonlySet<Operation> = new Set([
  "accumulate",
  "carrySum",
  "unpack",
  "unpackBE",
  "isReduced",
  "pack",
  "packBE",
]);
const BIG_ENDIAN: ReadonlySet<Operation> = new Set(["unpackBE", "packBE"]);
const IN_WEBASSEMBLY: readonly Operation[] = ["mul", "sqr", "canonical", "applyToGcd", "applyToInverse"];

/** The kernels that a plan's program has. Those of a limb-count module are named apart from their context's methods. */
export function kernelEntries(plan: Layout & Pick<Plan, "reductions"> & { format?: number }): KernelEntry[] {
  const { target, modulus, reductions } = plan;
  const all = target.name === "int64" ? IN_WEBASSEMBLY : (Object.keys(BUILDERS) as Operation[]);
  const operations = all
    .filter((operation) => hasDivsteps(plan) || !DIVSTEPS.has(operation))
    .filter((operation) => hasBigEndianKernels(plan) || !BIG_ENDIAN.has(operation))
    .filter((operation) => plan.format !== 1 || !SINCE_FORMAT_2.has(operation));
  return operations.flatMap((operation) => {
    const apart = PER_REDUCTION.has(operation);
    return reductions.slice(0, apart ? undefined : 1).map((reduction) => {
      const capitalised = operation.charAt(0).toUpperCase() + operation.slice(1);
      const inContext = apart ? `${reduction}${capitalised}` : `${operation}Kernel`;
      return { operation, reduction, routine: modulus === undefined ? inContext : operation };
    });
  });
}

/** Whether a context may call this kernel before its table is whole. The proof then offers only the early constants. */
export function runsOnEarlyTable({ operation, reduction }: Omit<KernelEntry, "routine">): boolean {
  return reduction === "montgomery" && (operation === "mul" || operation === "sqr");
}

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
