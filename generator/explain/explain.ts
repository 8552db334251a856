import { OptionError } from "../common/errors.js";
import { type Candidate, type Choice, choosePlan } from "../compile/best-plan.js";
import { chooseWasmPlan } from "../compile/best-wasm-plan.js";
import { programOf, warningsOf, withFormulasNamed } from "../compile/request.js";
import { printCoreProgram } from "../emit/core/listing.js";
import { type GenerateOptions, toSpec } from "../input/options.js";
import { countOperations, type OperationCounts, totalOperations } from "../ir/count.js";
import { namedConstants } from "../layout/constants.js";
import { longHost } from "../layout/extensions/longs.js";
import { divstepRounds } from "../layout/inversion.js";
import { kernelEntries } from "../layout/kernel-names.js";
import type { Bounds, Plan } from "../layout/plan.js";
import { planSquareRoot } from "../plan/square-root.js";
import { showMagnitude } from "../proof/violation.js";
import type { ModuleTarget, Spec } from "../spec/spec.js";
import { explainFormulas, type FormulaExplanation, formatFormulas } from "./formulas.js";
import { table } from "./table.js";

export interface PlanExplanation {
  readonly reduction: string;
  readonly limbs: number;
  readonly limbBits: number;
  /** The side of a tile, or null when each kernel is one function. */
  readonly tile: number | null;
  readonly bounds: Bounds;
  readonly kernels: Readonly<Record<string, OperationCounts & { readonly largestIntermediate: string }>>;
  /** The other plans, cheapest first, with the operations in their `mul`. */
  readonly alternatives: readonly {
    readonly reduction: string;
    readonly limbs: number;
    readonly limbBits: number;
    readonly operations: number;
    readonly lostBecause: string;
  }[];
}

/** What `generate` would do. It is ready for JSON: big numbers are decimal strings. */
export interface Explanation extends PlanExplanation {
  /** Null for a limb-count module. */
  readonly modulus: string | null;
  readonly preset: string | null;
  /** On "bigint" the module has no kernels of its own, and the plan only decides its constants and stored residues. */
  readonly target: ModuleTarget;
  /** The length of the modulus, or the most that a limb-count module holds. */
  readonly bits: number;
  readonly prime: boolean | null;
  readonly constants: Readonly<Record<string, string>>;
  /** How many divsteps an inversion takes, or null for an even modulus. */
  readonly divsteps: number | null;
  readonly squareRoot: {
    readonly twoAdicity: number;
    readonly squarings: number;
    readonly multiplications: number;
  } | null;
  readonly wasm: PlanExplanation | null;
  /** With the option `wasm`: the layouts for the later instruction sets. */
  readonly instructionSets?: readonly { readonly set: string; readonly limbs: number; readonly limbBits: number }[];
  /** Only with the option `formulas`. */
  readonly formulas?: readonly FormulaExplanation[];
}

/** Why the planner did not take a plan, given the one that it took and the operations in that one's `mul`. */
function reasonForLoss({ plan, counts, rejection }: Candidate, winner: Plan, least: number): string {
  if (rejection !== undefined) return `not provable (${rejection})`;
  const excess = totalOperations(counts) - least;
  const amount = `${Math.abs(excess)} ${excess > 0 ? "more" : "fewer"} ${Math.abs(excess) === 1 ? "operation" : "operations"}`;
  if (excess > 0) return amount;
  const cost = excess === 0 ? "as many operations" : amount;
  if (plan.reductions.includes("montgomery") && !winner.reductions.includes("montgomery")) {
    return `${cost}, which does not pay for Montgomery's conversions`;
  }
  if (plan.limbBits < winner.limbBits) return `${cost}, with narrower limbs`;
  return `${cost}, with ${plan.limbs > winner.limbs ? "more limbs" : "nothing gained"}`;
}

function explainChoice({ plan, program, peaks, candidates }: Choice): PlanExplanation {
  const winner = candidates.find((candidate) => candidate.plan === plan);
  const least = winner ? totalOperations(winner.counts) : 0;
  const seen = new Set([[plan.reductions, plan.limbs, plan.limbBits].join()]);
  const alternatives = candidates.flatMap((candidate) => {
    const { reductions, limbs, limbBits } = candidate.plan;
    const key = [reductions, limbs, limbBits].join();
    if (seen.has(key)) return [];
    seen.add(key);
    const operations = totalOperations(candidate.counts);
    const lostBecause = reasonForLoss(candidate, plan, least);
    return { reduction: reductions.join(", "), limbs, limbBits, operations, lostBecause };
  });
  const kernels = kernelEntries(plan).map(({ routine }) => [
    routine,
    { ...countOperations(program, routine), largestIntermediate: showMagnitude(peaks.get(routine) ?? 0) },
  ]);
  const { limbs, limbBits, bounds } = plan;
  const reduction = plan.reductions.join(", ");
  return {
    reduction,
    limbs,
    limbBits,
    tile: plan.tile ?? null,
    bounds,
    kernels: Object.fromEntries(kernels),
    alternatives,
  };
}

/** The plan, the constants, the operation counts and the alternatives that lost. */
export async function explain(options: GenerateOptions): Promise<Explanation> {
  return explainSpec(toSpec(options));
}

/** `explain`, for options that are validated already. */
export function explainSpec(request: Spec): Explanation {
  const spec = withFormulasNamed(request);
  const onBigint = spec.target === "bigint";
  const quiet = (): void => {};
  const choice = choosePlan(spec, quiet);
  const { plan } = choice;
  const { modulus } = plan;
  const root = modulus === undefined ? undefined : planSquareRoot(modulus);
  const formulas = spec.kind === "fixed" ? explainFormulas(spec, choice) : undefined;
  const wasm = spec.wasm ? chooseWasmPlan(spec, onBigint ? longHost(plan) : plan, quiet) : undefined;
  const constants = Object.entries(modulus === undefined ? {} : namedConstants(plan, modulus));
  return {
    modulus: modulus?.toString() ?? null,
    preset: (spec.kind === "fixed" ? spec.preset : undefined) ?? null,
    target: spec.target,
    bits: plan.bits,
    prime: modulus === undefined ? null : root !== undefined,
    constants: Object.fromEntries(constants.map(([name, value]) => [name, String(value)])),
    ...explainChoice(choice),
    ...(onBigint && { kernels: {} }),
    divsteps: !onBigint && (modulus ?? 1n) % 2n === 1n ? divstepRounds(plan) * plan.limbBits : null,
    squareRoot: root
      ? {
          twoAdicity: root.twoAdicity,
          squarings: root.chain?.squarings ?? 0,
          multiplications: root.chain?.multiplications ?? 0,
        }
      : null,
    wasm: wasm ? explainChoice(wasm) : null,
    ...(wasm && { instructionSets: wasm.words.map(({ set, limbs, limbBits }) => ({ set, limbs, limbBits })) }),
    ...(formulas && { formulas }),
  };
}

/** The core program of a request's formulas, as an ES module on plain `bigint`. */
export function coreProgramOf(request: Spec): { text: string; warnings: readonly string[] } {
  const spec = withFormulasNamed(request);
  const program = programOf(spec);
  if (!program)
    throw new OptionError(
      "formulas",
      "--program prints the core program of formulas, and none were given.",
      "Name their file with --formulas.",
    );
  return { text: printCoreProgram(program), warnings: warningsOf(spec) };
}

function formatPlan(
  title: string,
  { reduction, limbs, limbBits, tile, kernels, alternatives }: PlanExplanation,
): string[] {
  const shape = tile === null ? "one function a kernel" : `tiles of ${tile} limbs`;
  const counts = Object.entries(kernels).map(([name, k]) => [
    name,
    k.multiplications,
    k.additions,
    k.memory,
    k.largestIntermediate,
  ]);
  const losers = alternatives.map((a) => [a.reduction, `${a.limbs} × ${a.limbBits}`, a.operations, a.lostBecause]);
  return [
    `${title}: ${reduction}; ${limbs} ${limbs === 1 ? "limb" : "limbs"} of ${limbBits} bits; ${shape}`,
    ...table([["kernel", "multiplications", "additions", "loads and stores", "largest value"], ...counts]),
    "",
    ...(losers.length > 0
      ? ["Alternatives:", ...table([["reduction", "limbs", "operations in mul", "lost because"], ...losers]), ""]
      : []),
  ];
}

/** An explanation as the command prints it. */
export function formatExplanation(explanation: Explanation): string {
  const { modulus, preset, bits, prime, constants, divsteps, squareRoot: root, wasm } = explanation;
  const { target, reduction, limbs, limbBits } = explanation;
  const hex = (decimal: string): string => `0x${BigInt(decimal).toString(16)}`;
  const facts = [`${bits} bits`, prime ? "prime" : "not prime", ...(preset ? [preset] : [])].join(", ");
  return [
    modulus === null ? `Modulus: any below 2^${bits}, given at run time` : `Modulus: ${hex(modulus)} (${facts})`,
    ...table(Object.entries(constants).map(([name, value]) => [name, hex(value)])),
    "",
    ...(target === "bigint"
      ? [
          `Plan: native bigint, in variable time; residues are stored as for ${reduction}, ${limbs} × ${limbBits} bits`,
          "",
        ]
      : formatPlan("Plan", explanation)),
    ...(wasm ? formatPlan("WebAssembly", wasm) : []),
    ...(explanation.instructionSets ?? []).map(
      ({ set, limbs, limbBits }) => `WebAssembly, ${set}: ${limbs} × ${limbBits} bits`,
    ),
    `Inversion: ${divsteps === null ? `Euclid's algorithm, in variable time${target === "bigint" && wasm ? ", where WebAssembly does not do it" : ""}` : `${divsteps} divsteps`}`,
    `Square root: ${root ? `${target === "bigint" ? "a power" : `a chain of ${root.squarings} squarings and ${root.multiplications} multiplications`}; 2-adicity ${root.twoAdicity}` : "none"}`,
    "",
    ...(explanation.formulas ? formatFormulas(explanation.formulas) : []),
  ].join("\n");
}
