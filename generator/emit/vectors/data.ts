import type { LaneFormulas } from "../../compile/vectors/lane-formulas.js";
import type { Formula } from "../../formula/program.js";
import { asciiSpelling, type Sum } from "../../formula/sum.js";
import { range } from "../../ir/at.js";
import { powerOfTwo } from "../../ir/target.js";
import type { Plan } from "../../layout/plan.js";
import { type LaneLayout, LIMB_BYTES } from "../../layout/vectors/layout.js";
import { ENTRY_OPERATIONS } from "../../layout/vectors/operations.js";
import { planTransforms, type TransformPlan } from "../../plan/transform.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import type { Spec } from "../../spec/spec.js";
import type { TemplateData } from "../../text/templates.js";
import type { LaneBinary } from "./assemble.js";
import { printDigits } from "./digits.js";

/** A vector has at most this many 32-bit words, so that every engine can index it with small integers. */
const MAX_WORDS = powerOfTwo(30);
/** What a vector of `bigint`s may take of an engine's heap. */
const HEAP_BYTES = powerOfTwo(30);
/** The bytes of registers that one operand of a sweep, and one row of a transform's tile, may take. */
const RUN_BYTES = 8192;
const ROW_BYTES = { lanes: 1280, elements: 640 } as const;

const EXPORTS = [
  ...["MAX_VECTOR_LENGTH", "createVector", "vectorGet", "vectorSet", "vectorSlice"],
  ...["BigInts", "BytesBE", "BytesLE"].flatMap((form) => [`vectorFrom${form}`, `vectorTo${form}`]),
  ...["Add", "Sub", "Mul", "Scale", "Inv", "Sum", "Dot"].map((operation) => `vector${operation}`),
];

/** Formulas could have these names before the module did, and a formula that has one keeps it. */
const YIELDING_EXPORTS = ["vectorPowers", "vectorReverseBits"];

function yieldingExports(formulaNames: readonly string[]): string[] {
  return YIELDING_EXPORTS.filter((name) => !formulaNames.includes(name));
}

/** The constants and functions that `--vectors` adds to a module whose formulas have these names. */
export function vectorExports(spec: Spec, formulaNames: readonly string[] = []): string[] {
  if (!spec.vectors || spec.kind !== "fixed") return [];
  const transforms = planTransforms(spec.modulus) ? ["rootOfUnity", "ntt", "intt"] : [];
  return [...EXPORTS, ...yieldingExports(formulaNames), ...transforms];
}

/** The largest power of two of items that fit in `room`, and at least one. */
function countWithin(room: number, size: number): number {
  return powerOfTwo(Math.max(31 - Math.clz32(room / size), 0));
}

interface CompiledLanes {
  readonly layout: LaneLayout;
  readonly binary: LaneBinary;
  /** What `vectorDot` adds to its total at a time: some products, and then that total. */
  readonly dot: Sum | undefined;
  readonly formulas: LaneFormulas;
}

export interface CompiledVectors {
  readonly transforms: TransformPlan | undefined;
  /** Those that the module has an `fEach` for. */
  readonly formulas: readonly Formula[];
  /** Of all that the source exports. */
  readonly formulaNames: readonly string[];
  readonly sources: FormulaSources | undefined;
  readonly lanes: CompiledLanes | undefined;
}

/** What templates may read about a module's vectors. */
export function vectorData(plan: Plan, compiled: CompiledVectors): TemplateData {
  const { transforms, formulas } = compiled;
  const { layout, binary, dot } = compiled.lanes ?? {};
  const lanes = layout && {
    ...layout,
    ...binary,
    dot: dot && { name: asciiSpelling(dot), products: range(dot.length - 1) },
    digits: printDigits(layout),
    limbWord: layout.limbs === 1 ? "limb" : "limbs",
    run: countWithin(RUN_BYTES, layout.limbs * LIMB_BYTES),
    tileWidth: countWithin(ROW_BYTES.lanes, layout.limbs * LIMB_BYTES),
  };
  const layouts = layout ? [plan, layout] : [plan];
  // An element is an array of doubles, with the headers of two objects.
  const elementBytes = 8 * plan.limbs + 48;
  return {
    transforms,
    lanes,
    has: Object.fromEntries(yieldingExports(compiled.formulaNames).map((name) => [name, true])),
    hasFormulas: formulas.length > 0,
    sweeps: ENTRY_OPERATIONS.map(({ name }) => name),
    maxLength: countWithin(MAX_WORDS, Math.max(4, ...layouts.map(({ limbs }) => limbs))),
    // A `bigint` has a header of two words, and takes one more in its array.
    heapLength: countWithin(HEAP_BYTES, 8 * Math.ceil(plan.bits / 64) + 24),
    run: countWithin(RUN_BYTES, elementBytes),
    tileWidth: countWithin(ROW_BYTES.elements, elementBytes),
    entryLongs: Math.ceil(plan.bits / 64),
    entryBytes: 8 * Math.ceil(plan.bits / 64),
    entryWords: Math.ceil(plan.bits / 32),
    modulusWords: range(Math.ceil(plan.bits / 32)).map((i) =>
      Number(BigInt.asIntN(32, (plan.modulus ?? 0n) >> BigInt(32 * i))),
    ),
    // Beside a product of tiles, a loop that copies limbs costs nothing.
    limbIndexes: plan.tile === undefined ? range(plan.limbs) : [],
  };
}
