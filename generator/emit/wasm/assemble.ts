import { CONTEXT_PARAMETER, type Program, QUOTIENT } from "../../ir/program.js";
import { buildCrossings } from "../../kernels/extensions/index.js";
import { contextTable } from "../../layout/constants.js";
import { plainCrossings } from "../../layout/extensions/crossings.js";
import type { WordLayout } from "../../layout/extensions/layout.js";
import { hasDivsteps } from "../../layout/inversion.js";
import { kernelEntries, type Operation } from "../../layout/kernel-names.js";
import type { Plan } from "../../layout/plan.js";
import { quotientCells } from "../../layout/wasm-memory.js";
import type { ProvedProgram } from "../../proof/prove.js";
import { assembleBinary, type Binary, stepOperands } from "./driver.js";
import { assembleWords } from "./extensions/assemble.js";
import { printWordRoutine } from "./extensions/print.js";
import { printWasmRoutine } from "./print-routine.js";

export { base64Lines } from "./driver.js";

/** The kernels for plain WebAssembly, and the layouts for later instruction sets. */
export interface WasmPlan extends ProvedProgram {
  /** The plan of the JavaScript kernels. */
  readonly host: Plan;
  /** The fastest first. */
  readonly words: readonly WordLayout[];
  /** Whether the plain kernels are the fastest at powers all the same, by the shape of the modulus. */
  readonly plainLeads: boolean;
}

export interface WasmModule extends WasmPlan {
  readonly plain: Binary;
  /** One for each of `words`. */
  readonly binaries: readonly Binary[];
}

/** The byte address of each array: the quotient, then scratch up to `tables`, then constants up to `end`. */
export function layOutArrays(
  plan: Plan,
  program: Program,
): { addresses: Map<string, number>; tables: number; end: number } {
  const addresses = new Map<string, number>([[QUOTIENT.array, 0]]);
  let end = 8 * quotientCells(plan);
  const place = (constant: boolean): number => {
    for (const [name, { length, values }] of program.arrays) {
      if (addresses.has(name) || (values !== undefined) !== constant) continue;
      addresses.set(name, end);
      end += 8 * length;
    }
    return end;
  };
  const tables = place(false);
  return { addresses, tables, end: place(true) };
}

export function dataString(values: readonly (number | bigint | undefined)[]): string {
  const bytes = Buffer.alloc(8 * values.length);
  for (const [index, value] of values.entries()) bytes.writeBigInt64LE(BigInt(value ?? 0), 8 * index);
  return bytes.toString("hex").replace(/../g, "\\$&");
}

/** The call that the tape's loop makes for an operation. With two reductions to choose from, `$barrett` decides. */
function kernelCall({ plan, program }: ProvedProgram, operation: Operation, context: number): string {
  const operands = { ...stepOperands(operation, plan.limbs), [CONTEXT_PARAMETER]: `(i32.const ${context})` };
  const [first, second] = kernelEntries(plan)
    .filter((entry) => entry.operation === operation)
    .map(({ routine }) => {
      const args = program.routines.get(routine)?.parameters.map(({ name }) => operands[name as keyof typeof operands]);
      return `(call $${routine} ${args?.join(" ")})`;
    });
  return second === undefined ? `${first}` : `(if (local.get $barrett) (then ${second}) (else ${first}))`;
}

function assemblePlain(proved: WasmPlan): Promise<Binary> {
  const { plan, program, host } = proved;
  const { addresses, tables, end: context } = layOutArrays(plan, program);
  const contextCells = plan.modulus === undefined ? contextTable(plan).reduce((sum, { length }) => sum + length, 1) : 0;
  return assembleBinary({
    ...plan,
    routines: [
      ...[...program.routines.values()].map((routine) =>
        printWasmRoutine(routine, addresses, routine.summary === undefined),
      ),
      ...buildCrossings(plainCrossings(host, plan)).map((routine) => printWordRoutine(routine)),
    ],
    data: [...program.arrays].flatMap(([name, { values }]) =>
      values ? { address: addresses.get(name), bytes: dataString(values) } : [],
    ),
    calls: Object.fromEntries(
      kernelEntries(plan).map(({ operation }) => [operation, kernelCall(proved, operation, context)]),
    ),
    gcd: hasDivsteps(plan) ? plan : undefined,
    simd: plan.tile !== undefined,
    tables,
    context,
    tape: context + 8 * contextCells,
  });
}

/** Assembles a binary for each instruction set. */
export async function assembleWasm(wasm: WasmPlan): Promise<WasmModule> {
  const plain = await assemblePlain(wasm);
  return { ...wasm, plain, binaries: await Promise.all(wasm.words.map((layout) => assembleWords(layout, wasm.host))) };
}
