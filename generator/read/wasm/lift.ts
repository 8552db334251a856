import type { Program, Routine } from "../../ir/program.js";
import type { KernelEntry } from "../../kernels/index.js";
import type { Layout } from "../../plan/plan.js";
import { CONTRACTS } from "../../proof/contracts.js";
import type { ModuleText } from "../module-text.js";
import { type Listing, listingOf, reject } from "./binary.js";
import { liftWasmFunction } from "./function.js";
import { contextAddress, readMemory } from "./memory.js";

/** A function that takes addresses and returns nothing. A call of any other would move the stack in ways not modelled. */
const SIGNATURE = /^\(func \(;\d+;\) \(type \d+\)?(?: \(param((?: i32)+)\)?)?$/;

function arityOf({ functions }: Listing, index: string): number {
  const signature = SIGNATURE.exec(functions[Number(index)]?.[0] ?? "");
  return signature
    ? (signature[1] ?? "").length / " i32".length
    : reject(`function ${index} takes more than addresses`);
}

function exportedAs({ exports }: Listing, name: string): string {
  return exports.get(name) ?? reject(`${name} is not exported`);
}

/** Checks that `run` calls each kernel, with the context's table where one is due. Returns the address of its tape. */
function readRun(listing: Listing, layout: Layout, entries: readonly KernelEntry[]): number {
  const lines = listing.functions[Number(exportedAs(listing, "run"))] ?? [];
  const tape = Number(/^i32\.const (\d+)$/.exec(lines[1] ?? "")?.[1] ?? reject("run does not start at the tape"));
  for (const { routine, operation } of entries) {
    const index = exportedAs(listing, routine);
    const lastArguments = lines.filter((_, at) => lines[at + 1] === `call ${index}`);
    if (lastArguments.length === 0) reject(`run does not call ${routine}`);
    const takesContext = arityOf(listing, index) > CONTRACTS[operation].parameters.length;
    if (takesContext && lastArguments.some((line) => line !== `i32.const ${contextAddress(layout, tape)}`)) {
      reject(`run does not give ${routine} the context's table`);
    }
  }
  return tape;
}

/** The kernels that a binary exports under these names, and all that they call. */
export function liftExports(listing: Listing, layout: Layout, names: readonly string[]): Map<string, Routine> {
  const arity = (index: string): number => arityOf(listing, index);
  const routines = new Map<string, Routine>();
  const wanted = new Map(names.map((name) => [name, exportedAs(listing, name)]));
  for (const [name, index] of wanted) {
    const body = liftWasmFunction(listing.functions[Number(index)]?.slice(1) ?? [], arity, arity(index), layout);
    const parameters = Array.from({ length: arity(index) }, (_, i) => ({ name: `p${i}`, kind: "window" as const }));
    routines.set(name, { name, parameters, body });
    for (const instruction of body) if (instruction.op === "call") wanted.set(instruction.routine, instruction.routine);
  }
  return routines;
}

/** The kernels that a binary exports, and all that they call, as a program. */
export async function liftWasm(
  text: ModuleText,
  binary: Buffer,
  layout: Layout,
  entries: readonly KernelEntry[],
): Promise<Program> {
  const listing = await listingOf(binary);
  const routines = liftExports(
    listing,
    layout,
    entries.map(({ routine }) => routine),
  );
  return { routines, arrays: readMemory(text, listing, layout, readRun(listing, layout, entries)) };
}
