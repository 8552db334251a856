import type { Program, Routine } from "../../ir/program.js";
import type { KernelEntry } from "../../layout/kernel-names.js";
import type { Layout } from "../../layout/plan.js";
import { CONTRACTS } from "../../proof/contracts.js";
import { arityOf, exportedAs, type Listing, reject } from "./binary.js";
import { liftWasmFunction } from "./function.js";
import { contextAddress, type FigureCheck, readMemory } from "./memory.js";

/** The byte at which `run` starts to read steps, once it is seen to call each of these kernels. */
export function tapeOf(listing: Listing, kernels: readonly string[]): number {
  const lines = listing.functions[Number(exportedAs(listing, "run"))] ?? [];
  const missing = kernels.find((kernel) => !lines.includes(`call ${exportedAs(listing, kernel)}`));
  if (missing) reject(`run does not call ${missing}`);
  return Number(/^i32\.const (\d+)$/.exec(lines[1] ?? "")?.[1] ?? reject("run does not start at the tape"));
}

/** Checks that `run` calls each kernel, with the context's table where one is due. Returns the address of its tape. */
function readRun(listing: Listing, layout: Layout, entries: readonly KernelEntry[]): number {
  const lines = listing.functions[Number(exportedAs(listing, "run"))] ?? [];
  const tape = tapeOf(
    listing,
    entries.map(({ routine }) => routine),
  );
  for (const { routine, operation } of entries) {
    const index = exportedAs(listing, routine);
    const lastArguments = lines.filter((_, at) => lines[at + 1] === `call ${index}`);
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
export function liftWasm(
  check: FigureCheck,
  listing: Listing,
  layout: Layout,
  entries: readonly KernelEntry[],
): Program {
  const routines = liftExports(
    listing,
    layout,
    entries.map(({ routine }) => routine),
  );
  return { routines, arrays: readMemory(check, listing, layout, readRun(listing, layout, entries)) };
}
