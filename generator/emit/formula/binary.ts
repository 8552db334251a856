import { createHash } from "node:crypto";
import { mod, twoTo } from "../../common/integers.js";
import type { FormulaTarget } from "../../compile/formula-target.js";
import { inv } from "../../formula/runtime.js";
import type { Schedule } from "../../formula/schedule.js";
import { byteArraysOf } from "../../formula/shapes.js";
import { constantsIn, stepsIn, temporariesIn } from "../../formula/steps.js";
import { asciiSpelling } from "../../formula/sum.js";
import { at } from "../../ir/at.js";
import { encodeWat } from "../../ir/wasm/codec.js";
import { binaryConstant, type FormulaMemory } from "../../layout/formula-memory.js";
import type { Plan } from "../../layout/plan.js";
import { render } from "../../text/templates.js";
import { printDriver } from "./driver.js";

const PAGE_BYTES = 65_536;

export type { FormulaTarget };

export interface FormulaBinary extends FormulaTarget {
  readonly constant: string;
  /** The bytes in hexadecimal, as one string literal that is continued from line to line. */
  readonly literal: string;
  readonly digest: string;
  readonly memory: FormulaMemory;
  /** The stored residues that take a JavaScript element to this stored form, and a reduced `Wide` back from it. */
  readonly into: bigint;
  readonly outOf: bigint;
}

export interface FormulaWasm {
  /** For each formula, the constants that its JavaScript or any of the binaries reads. */
  readonly constants: readonly (readonly bigint[])[];
  readonly binaries: readonly FormulaBinary[];
}

function layOut(host: Plan, { schedules, tables, end: bridge, residues }: FormulaTarget): FormulaMemory {
  const registerBytes = 8 * residues.register.count;
  const most = (count: (schedule: Schedule) => number): number => Math.max(...schedules.map(count));
  const integers = bridge + 8 * (2 * host.limbs + 1);
  const arrays = integers + 8 * Math.ceil(most(({ formula }) => formula.variables.length) / 2);
  const registers = arrays + 8 * most(({ formula }) => byteArraysOf(formula).length);
  const count = most(({ formula, body }) => formula.slots.length + temporariesIn(stepsIn(body)));
  // The known-answer check needs a register too.
  return {
    tables,
    bridge,
    integers,
    arrays,
    registers,
    constants: registers + registerBytes * Math.max(count, 1),
    registerBytes,
  };
}

async function assemble(
  host: Plan,
  target: FormulaTarget,
  constants: FormulaWasm["constants"],
): Promise<FormulaBinary> {
  const memory = layOut(host, target);
  const tables = new Map<string, number>();
  let end = memory.constants + memory.registerBytes * constants.flat().length;
  const table = (words: readonly number[]): number => {
    const bytes = Buffer.alloc(4 * words.length);
    for (const [index, value] of words.entries()) bytes.writeInt32LE(value, 4 * index);
    const text = bytes.toString("hex").replace(/../g, "\\$&");
    if (!tables.has(text)) {
      tables.set(text, end);
      end += bytes.length;
    }
    return tables.get(text) as number;
  };
  const drivers = target.schedules.map((schedule, index) => {
    const first = constants.slice(0, index).flat().length;
    const addresses = new Map(
      at(constants, index).map((value, i) => [value, memory.constants + memory.registerBytes * (first + i)]),
    );
    const constant = (value: bigint): number => addresses.get(value) as number;
    return printDriver(schedule, `formula${index}`, { memory, kernels: target.kernels, constant, table });
  });
  const binary = await encodeWat(
    render("formulas/module", {
      pages: Math.ceil(end / PAGE_BYTES),
      fields: [
        ...target.fields,
        ...[...tables].map(([text, address]) => `(data (i32.const ${address}) "${text}")`),
        ...drivers,
      ],
      sums: [...target.kernels.values()].map(({ sum, routine }) => ({ name: asciiSpelling(sum), routine })),
    }),
  );
  const m = host.modulus as bigint;
  const R = host.reductions.includes("montgomery") ? twoTo(host.limbs * host.limbBits) : 1n;
  return {
    ...target,
    constant: binaryConstant(target.name),
    literal: `"${binary.toString("hex").replace(/.{1,116}/g, "\\\n$&")}"`,
    digest: createHash("sha256").update(binary).digest("hex"),
    memory,
    into: mod(twoTo(target.residues.storedBits), m),
    outOf: mod(R ** 3n * inv(twoTo(target.residues.storedBits), m), m),
  };
}

/** One binary for each instruction set. They number their registers and constants alike. */
export async function assembleFormulas(
  host: Plan,
  fallback: readonly Schedule[],
  targets: readonly FormulaTarget[],
): Promise<FormulaWasm | undefined> {
  if (targets.length === 0) return undefined;
  const constants = fallback.map((schedule, index) =>
    constantsIn(
      [schedule, ...targets.map(({ schedules }) => at(schedules, index))].flatMap(({ body }) => stepsIn(body)),
    ),
  );
  return { constants, binaries: await Promise.all(targets.map((target) => assemble(host, target, constants))) };
}
