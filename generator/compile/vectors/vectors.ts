import { assembleLanes } from "../../emit/vectors/assemble.js";
import type { CompiledVectors } from "../../emit/vectors/data.js";
import { hasEach } from "../../formula/shapes.js";
import { COPY, type Sum, spellSum, type Term } from "../../formula/sum.js";
import { chooseLaneLayout } from "../../kernels/vectors/index.js";
import { sumOperation } from "../../layout/vectors/formulas.js";
import { ENTRY_OPERATIONS, TRANSFORM_OPERATIONS } from "../../layout/vectors/operations.js";
import { planTransforms } from "../../plan/transform.js";
import type { Spec } from "../../spec/spec.js";
import type { ScheduledFormulas } from "../compiled-formulas.js";
import { compileForLanes, hasLaneKernel } from "./lane-formulas.js";

const PRODUCT: Term = { coefficient: 1n, left: [1n], right: [1n] };
/** More products to a reduction make a kernel that is too long for Node 20 to run as fast. */
const DOT: Sum = [PRODUCT, PRODUCT, ...COPY];

/** Plans a module's vectors, if it has any, and with `--wasm` assembles their lane kernels. */
export async function compileVectors(
  spec: Spec,
  formulas: ScheduledFormulas | undefined,
): Promise<CompiledVectors | undefined> {
  if (!spec.vectors || spec.kind !== "fixed") return undefined;
  const transforms = planTransforms(spec.modulus);
  const schedules =
    formulas?.schedules.filter(
      ({ formula }) => hasEach(formula) && (spec.only?.includes(`${formula.name}Each`) ?? true),
    ) ?? [];
  const common = {
    transforms,
    formulaNames: formulas?.formulas.map(({ name }) => name) ?? [],
    formulas: schedules.map(({ formula }) => formula),
    sources: formulas?.sources,
  };
  const layout = spec.wasm ? chooseLaneLayout(spec.modulus) : undefined;
  if (!layout) return { ...common, lanes: undefined };
  const onLanes = compileForLanes(layout, schedules);
  const dot = hasLaneKernel(layout, DOT) ? DOT : undefined;
  const sums = new Map([...onLanes.sums, ...(dot ? [dot] : [])].map((sum) => [spellSum(sum), sum]));
  const operations = [
    ...ENTRY_OPERATIONS,
    ...(transforms ? TRANSFORM_OPERATIONS : []),
    ...[...sums.values()].flatMap((sum) => sumOperation(sum) ?? []),
  ];
  const binary = await assembleLanes(layout, operations, transforms !== undefined);
  return { ...common, lanes: { layout, binary, dot, formulas: onLanes } };
}
