import { countOperations } from "../ir/count.js";
import { CONTEXT_PARAMETER, type Program, type Routine } from "../ir/program.js";
import { type KernelEntry, kernelEntries, runsOnEarlyTable } from "../layout/kernel-names.js";
import type { Plan } from "../layout/plan.js";
import { limbClaims } from "../proof/arguments.js";
import { CONTRACTS } from "../proof/contracts.js";
import type { ProvedProgram } from "../proof/prove.js";
import { showMagnitude } from "../proof/violation.js";
import { arrayLiteral, jsdoc, zerosLiteral } from "../text/format.js";
import type { ApiEntry } from "../text/templates.js";
import { printRoutine } from "./print-routine.js";

const SCRATCH_COMMENTS: Readonly<Record<string, string>> = {
  QUOTIENT: "Scratch. Barrett's quotient stays here, for `limbsmith verify` to find.",
  PARTIAL_SUMS: "Scratch that is never read. The stores make the engine work in an order that suits its registers.",
};

function routineOf(program: Program, { routine }: KernelEntry): Routine {
  return program.routines.get(routine) as Routine;
}

/** What the proof found, in the words that `verify` reads back and checks. */
function facts({ plan, program, peaks }: ProvedProgram, entry: KernelEntry): string {
  const { limbsIn, limbsOut } = limbClaims(plan, CONTRACTS[entry.operation]);
  const { multiplications } = countOperations(program, entry.routine);
  const limbs = `Limbs in: |limb| ≤ ${limbsIn}.${limbsOut === undefined ? "" : ` Limbs out: |limb| ≤ ${limbsOut}.`}`;
  const cost = `${multiplications} multiplication${multiplications === 1 ? "" : "s"}`;
  return `${limbs}\nLargest intermediate: ${showMagnitude(peaks.get(entry.routine) ?? 0)}. Cost: ${cost}.`;
}

function printKernel(proved: ProvedProgram, entry: KernelEntry, api: ReadonlyMap<string, ApiEntry>): string {
  const routine = routineOf(proved.program, entry);
  const { signature, text } = api.get(entry.operation) as ApiEntry;
  const [description = "", ...examples] = text.split(/\n(?=@example)/);
  const { parameters, testsZero } = CONTRACTS[entry.operation];
  const checks = testsZero ? parameters.map(({ name }) => `checkElement(${name}, "${name}");`) : [];
  if (proved.plan.modulus === undefined) {
    return `${jsdoc(`The kernel of \`${entry.operation}\`.\n${facts(proved, entry)}`)}\n${printRoutine(proved.program, routine, "", checks)}`;
  }
  const comment = jsdoc([description, facts(proved, entry), ...examples].join("\n"));
  return `${comment}\n${signature === "" ? "" : "export "}${printRoutine(proved.program, routine, signature, checks)}`;
}

/** The methods of a context, each a kernel with the context's constants filled in. */
function bindings(plan: Plan, program: Program): { reduction: string; methods: string[] }[] {
  const entries = kernelEntries(plan);
  return plan.reductions.map((reduction) => ({
    reduction,
    methods: entries
      .filter(
        (entry) =>
          entry.reduction === reduction || entries.every((e) => e === entry || e.operation !== entry.operation),
      )
      .map((entry) => {
        const { parameters } = routineOf(program, entry);
        const own = parameters.filter(({ name }) => name !== CONTEXT_PARAMETER);
        const typed = own.map(({ name, kind, type = "Limbs" }) => `${name}: ${kind === "number" ? "number" : type}`);
        const table = runsOnEarlyTable(entry) ? CONTEXT_PARAMETER : `wholeTable(${CONTEXT_PARAMETER})`;
        const passed = parameters.map(({ name }) => (name === CONTEXT_PARAMETER ? table : name));
        return `${entry.operation}: (${typed.join(", ")}) => ${entry.routine}(${passed.join(", ")})`;
      }),
  }));
}

/** The text of a program, in the pieces that the templates lay out. */
export interface PrintedProgram {
  readonly arrays: readonly string[];
  readonly scratchNames: readonly string[];
  readonly kernels: readonly string[];
  readonly tiles: readonly string[];
  readonly bindings: ReturnType<typeof bindings>;
}

export function printProgram(proved: ProvedProgram, api: ReadonlyMap<string, ApiEntry>): PrintedProgram {
  const { plan, program } = proved;
  const arrays = [...program.arrays].map(([name, { length, values, summary }]) => {
    const literal = values ? arrayLiteral([...values.map(String), "-0"]) : zerosLiteral(length);
    return `${jsdoc(summary ?? SCRATCH_COMMENTS[name] ?? "Scratch.")}\nconst ${name} = ${literal} as Limbs;`;
  });
  const helpers = [...program.routines.values()].filter(({ summary }) => summary !== undefined);
  const isSchedule = ({ body }: Routine): number => Number(body.some(({ op }) => op === "call"));
  return {
    arrays,
    scratchNames: [...program.arrays].flatMap(([name, { values }]) => (values ? [] : name)),
    kernels: kernelEntries(plan).map((entry) => printKernel(proved, entry, api)),
    tiles: helpers
      .sort((x, y) => isSchedule(y) - isSchedule(x))
      .map((routine) => `${jsdoc(routine.summary ?? "")}\n${printRoutine(program, routine)}`),
    bindings: bindings(plan, program),
  };
}
