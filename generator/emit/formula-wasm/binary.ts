import { createHash } from "node:crypto";
import { twoTo } from "../../common/integers.js";
import type { FormulaTarget } from "../../compile/formula-target.js";
import type { Formula, Routine, Unit } from "../../formula/program.js";
import { routinesOf, stepsOf } from "../../formula/schedule.js";
import { arraysOf, byteArraysOf } from "../../formula/shapes.js";
import { type Scheduled, temporariesIn } from "../../formula/steps.js";
import { asciiSpelling, RING_SUMS, type Sum, spellSum } from "../../formula/sum.js";
import { encodeWat } from "../../ir/wasm/codec.js";
import { elementFactors } from "../../layout/binary-runtime.js";
import {
  ARRAY_HEADER_BYTES,
  binaryConstant,
  bridgeBytes,
  type FormulaMemory,
  type Frame,
  framesOf,
  residueBytesOf,
} from "../../layout/formula-memory.js";
import type { Plan } from "../../layout/plan.js";
import { isOdd, residueScratchBytes } from "../../layout/residue-kernels.js";
import { hexLiteral } from "../../text/format.js";
import { formulaLibrary, isImport, type Library, libraryFields } from "../../text/formula-library.js";
import { residueFields } from "../wasm/residue-fields.js";
import { printDriver, type Surroundings } from "./driver.js";

const PAGE_BYTES = 65_536;

/** What the binaries of a module have in common. */
export interface Shared extends Pick<Surroundings, "place" | "bigint" | "error"> {
  readonly host: Plan;
  readonly onLimbs: boolean;
  /** The number of each constant of a function, and how many there are in all. */
  readonly constants: ReadonlyMap<Unit, ReadonlyMap<bigint, number>>;
  readonly constantCount: number;
  bigintCount(): number;
}

export interface FormulaBinary {
  readonly name: string;
  readonly description: string;
  readonly digest: string;
  readonly imports: readonly string[];
  /** The constant that describes it, with its fields. */
  readonly constant: string;
  readonly fields: Readonly<Record<string, number | string>>;
  readonly bytes: Buffer;
}

function layOut(host: Plan, target: FormulaTarget, firstTemporary: number): FormulaMemory {
  const { schedules, tables, end: bridge, residues } = target;
  const most = (count: (formula: Formula) => number): number => Math.max(...schedules.map((s) => count(s.formula)));
  const registerBytes = 8 * residues.register.count;
  const integers = bridge + bridgeBytes(host, residues) + residueScratchBytes(residues) + 8;
  const arrays = integers + 8 * Math.ceil(most(({ variables }) => variables.length) / 2);
  const registers = arrays + 8 * most((formula) => byteArraysOf(formula).length) + ARRAY_HEADER_BYTES;
  // JavaScript needs a temporary too.
  const count = firstTemporary + Math.max(temporariesIn(stepsOf(schedules)), 1);
  return { tables, bridge, integers, arrays, registers, constants: registers + registerBytes * count, registerBytes };
}

/** The tables that functions index, each once, from an address on. */
class Tables {
  readonly addresses: Map<string, number> = new Map();

  constructor(public end: number) {}

  add(words: readonly number[]): number {
    const bytes = Buffer.alloc(4 * words.length);
    for (const [index, value] of words.entries()) bytes.writeInt32LE(value, 4 * index);
    const text = bytes.toString("hex").replace(/../g, "\\$&");
    if (!this.addresses.has(text)) {
      this.addresses.set(text, this.end);
      this.end += bytes.length;
    }
    return this.addresses.get(text) as number;
  }
}

/** The entries of the library that some code calls, and those that they call. */
function reached(library: Library, code: string, roots: readonly string[]): string[] {
  const callees = (text: string): string[] => text.match(/(?<=call \$)[\w$.]+/g) ?? [];
  const names = new Set([...roots, ...callees(code)]);
  for (const name of names) for (const callee of callees(library.get(name) ?? "")) names.add(callee);
  return [...library.keys()].filter((name) => names.has(name));
}

/** The formulas of one instruction set, with their routines and kernels, as one binary. */
export async function assembleBinary(target: FormulaTarget, shared: Shared): Promise<FormulaBinary> {
  const { host, onLimbs } = shared;
  const { schedules, kernels, residues } = target;
  const frames = framesOf(schedules.map(({ formula }) => formula));
  const memory = layOut(host, target, ([...frames.values()][0] as Frame).firstTemporary);
  const residueBytes = residueBytesOf(residues);
  const library = formulaLibrary(memory, residueBytes);
  const tables = new Tables(memory.constants + memory.registerBytes * shared.constantCount);
  const print = (unit: Formula | Routine, body: readonly Scheduled[], name: string): string =>
    printDriver(unit, body, name, {
      ...{ ...shared, memory, kernels, library },
      frame: frames.get(unit) as Frame,
      constant: (value) => memory.constants + memory.registerBytes * (shared.constants.get(unit)?.get(value) as number),
      table: (words) => tables.add(words),
    });
  const drivers = [
    ...schedules.map(({ formula, body }, index) => print(formula, body, `formula${index}`)),
    ...routinesOf(schedules).map(({ routine, body }) => print(routine, body, `routine.${routine.name}`)),
  ].join("\n");

  const crossesArrays = schedules.some(({ formula }) => arraysOf(formula).length > 0);
  const called = reached(library, drivers, crossesArrays ? ["loadResidue", "storeResidue"] : []);
  const own = isOdd(residues) ? ["testZero", "inverse"].filter((name) => called.includes(name)) : [];
  const uses = { tests: own.includes("testZero"), inverts: own.includes("inverse"), longs: true };
  const helpers = called.filter((name) => !own.includes(name));
  const product = kernels.get(spellSum(RING_SUMS.mul as Sum))?.routine as string;
  const fields = [
    ...libraryFields(library, helpers),
    `(memory (export "memory") ${Math.ceil(tables.end / PAGE_BYTES)})`,
    ...(shared.bigintCount() > 0 ? [`(table (export "bigints") ${shared.bigintCount()} externref)`] : []),
    ...[...(drivers.includes("(call $select ") ? ["select"] : []), ...(onLimbs ? ["enter", "leave"] : [])].map(
      (name) => `(export "${name}" (func $${name}))`,
    ),
    ...[...kernels.values()].map(({ sum, routine }) => `(export "${asciiSpelling(sum)}" (func $${routine}))`),
    ...target.fields,
    ...residueFields(residues, uses, memory.bridge + bridgeBytes(host, residues), product),
    ...[...tables.addresses].map(([text, address]) => `(data (i32.const ${address}) "${text}")`),
    drivers,
  ];
  const binary = await encodeWat(`(module\n${fields.join("\n")}\n)`);
  const { into, outOf } = elementFactors(host, twoTo(residues.storedBits));
  return {
    name: target.name,
    description: target.description,
    digest: createHash("sha256").update(binary).digest("hex"),
    imports: helpers.filter((name) => isImport(library.get(name) as string)),
    constant: binaryConstant(target.name),
    fields: { ...memory, residueBytes, ...(onLimbs && { into: hexLiteral(into), outOf: hexLiteral(outOf) }) },
    bytes: binary,
  };
}
