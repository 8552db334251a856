import type { Reduction } from "../spec/spec.js";
import { hasBigEndianKernels } from "./conversions.js";
import { hasDivsteps } from "./inversion.js";
import type { Layout, Plan } from "./plan.js";

/** In the order in which a module has them. */
const OPERATIONS = [
  "mul",
  "sqr",
  "add",
  "sub",
  "neg",
  "copy",
  "equals",
  "isZero",
  "mulWide",
  "sqrWide",
  "reduce",
  "addLoose",
  "subLoose",
  "select",
  "swap",
  "mulSmallUnchecked",
  "canonical",
  "applyToGcd",
  "applyToInverse",
  "settleInverse",
  "unpack",
  "unpackBE",
  "isReduced",
  "pack",
  "packBE",
  "accumulate",
  "carrySum",
] as const;

export type Operation = (typeof OPERATIONS)[number];

/** One kernel of a program: `routine` is its name in the code. */
export interface KernelEntry {
  readonly operation: Operation;
  readonly reduction: Reduction;
  readonly routine: string;
}

const PER_REDUCTION: ReadonlySet<Operation> = new Set(["mul", "sqr", "reduce"]);
const DIVSTEPS: ReadonlySet<Operation> = new Set(["applyToGcd", "applyToInverse", "settleInverse"]);
/** The kernels that modules of format 1 lack. They come last in `OPERATIONS`, and have no say in the choice of a plan. */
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
  const all: readonly Operation[] = target.name === "int64" ? IN_WEBASSEMBLY : OPERATIONS;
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
