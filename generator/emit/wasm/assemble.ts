import { createHash } from "node:crypto";
import { range } from "../../ir/at.js";
import { CONTEXT_PARAMETER, type Program, QUOTIENT } from "../../ir/program.js";
import { kernelEntries, type Operation } from "../../kernels/index.js";
import { contextTable, namedConstants } from "../../plan/constants.js";
import { hasDivsteps } from "../../plan/inversion.js";
import type { Plan } from "../../plan/plan.js";
import { quotientCells } from "../../plan/wasm-memory.js";
import type { ProvedProgram } from "../../proof/prove.js";
import { render } from "../templates.js";
import { printWasmRoutine } from "./print-routine.js";

/** The tape holds a whole power with an exponent of the modulus's length, and at least this many steps. */
const MIN_TAPE_STEPS = 2048;
const STEP_BYTES = 20;
const PAGE_BYTES = 65_536;
/** How many limbs a table lookup keeps in registers at once. */
const LOOKUP_LANES = 9;

/** The byte addresses of the parts of memory that follow the scratch arrays. */
interface MemoryMap {
  readonly tables: number;
  readonly context: number;
  readonly tape: number;
  readonly registers: number;
}

export interface WasmModule {
  readonly plan: Plan;
  /** The binary, as string literals that fit on a line. */
  readonly base64: readonly string[];
  readonly digest: string;
  /** In 32-bit words. */
  readonly memory: MemoryMap;
  /** Multiplying by this takes a residue into the stored form of these kernels. */
  readonly entryFactor: bigint;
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

/** A binary as string literals of base64 that fit on a line. */
export function base64Lines(binary: Buffer): string[] {
  const lines =
    binary
      .toString("base64")
      .replaceAll("=", "")
      .match(/.{1,112}/g) ?? [];
  return lines.map((line) => `"${line}"`);
}

function layOutMemory(plan: Plan, program: Program): { addresses: Map<string, number>; map: MemoryMap } {
  const { addresses, tables, end: context } = layOutArrays(plan, program);
  const contextCells = plan.modulus === undefined ? contextTable(plan).reduce((sum, { length }) => sum + length, 1) : 0;
  const tape = context + 8 * contextCells;
  const registers = tape + STEP_BYTES * 8 * Math.ceil(Math.max(MIN_TAPE_STEPS, 2 * plan.bits) / 8);
  return { addresses, map: { tables, context, tape, registers } };
}

export function dataString(values: readonly (number | undefined)[]): string {
  const bytes = Buffer.alloc(8 * values.length);
  for (const [index, value] of values.entries()) bytes.writeBigInt64LE(BigInt(value ?? 0), 8 * index);
  return bytes.toString("hex").replace(/../g, "\\$&");
}

/** The call that the tape's loop makes for an operation. With two reductions to choose from, `$barrett` decides. */
function kernelCall({ plan, program }: ProvedProgram, operation: Operation, context: number): string {
  // An inversion works on five registers from `$a` on: f, g, d, e and the matrix.
  const register = (index: number): string => `(i32.add (local.get $a) (i32.const ${8 * plan.limbs * index}))`;
  const pair = operation === "applyToInverse" ? 2 : 0;
  const operands = {
    x: register(pair),
    y: register(pair + 1),
    matrix: register(4),
    out: "(local.get $out)",
    a: "(local.get $a)",
    b: "(local.get $third)",
    [CONTEXT_PARAMETER]: `(i32.const ${context})`,
  };
  const [first, second] = kernelEntries(plan)
    .filter((entry) => entry.operation === operation)
    .map(({ routine }) => {
      const args = program.routines.get(routine)?.parameters.map(({ name }) => operands[name as keyof typeof operands]);
      return `(call $${routine} ${args?.join(" ")})`;
    });
  return second === undefined ? `${first}` : `(if (local.get $barrett) (then ${second}) (else ${first}))`;
}

/** Assembles proved 64-bit kernels, and the loop that drives them, into a binary. */
export async function assembleWasm(proved: ProvedProgram): Promise<WasmModule> {
  const { plan, program } = proved;
  const { addresses, map } = layOutMemory(plan, program);
  const lanes = Math.ceil(plan.limbs / Math.ceil(plan.limbs / LOOKUP_LANES));
  const text = render("wasm/module", {
    pages: Math.ceil(map.registers / PAGE_BYTES),
    tape: map.tape,
    limbBits: plan.limbBits,
    inverts: hasDivsteps(plan),
    matrixOffset: 4 * 8 * plan.limbs,
    elementBytes: 8 * plan.limbs,
    data: [...program.arrays].flatMap(([name, { values }]) =>
      values ? { address: addresses.get(name), bytes: dataString(values) } : [],
    ),
    routines: [...program.routines.values()].map((routine) =>
      printWasmRoutine(routine, addresses, routine.summary === undefined),
    ),
    calls: Object.fromEntries(
      kernelEntries(plan).map(({ operation }) => [operation, kernelCall(proved, operation, map.context)]),
    ),
    lookupLanes: range(lanes),
    lookupGroups: range(Math.ceil(plan.limbs / lanes)).map((group) =>
      range(Math.min(lanes, plan.limbs - group * lanes)).map((lane) => ({ lane, offset: 8 * (group * lanes + lane) })),
    ),
  });
  const wabt = await (await import("wabt")).default();
  const module = wabt.parseWat("kernels.wat", text);
  try {
    module.validate();
    const binary = Buffer.from(module.toBinary({}).buffer);
    const montgomery = plan.modulus !== undefined && plan.reductions.includes("montgomery");
    return {
      plan,
      base64: base64Lines(binary),
      digest: createHash("sha256").update(binary).digest("hex"),
      memory: { tables: map.tables / 4, context: map.context / 4, tape: map.tape / 4, registers: map.registers / 4 },
      entryFactor: (montgomery ? namedConstants(plan, plan.modulus).R2_MOD_M : undefined) ?? 1n,
    };
  } finally {
    module.destroy();
  }
}
