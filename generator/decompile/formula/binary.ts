import { ts } from "ts-morph";
import { twoTo } from "../../common/integers.js";
import type { Program } from "../../ir/program.js";
import { QUOTIENT } from "../../ir/program.js";
import { type FormulaMemory, MEMORY_FIELDS } from "../../layout/formula-memory.js";
import { quotientCells } from "../../layout/wasm-memory.js";
import { Violation } from "../../proof/violation.js";
import type { ClaimedLayout } from "../header.js";
import type { ModuleText } from "../module-text.js";
import { bare, lineOf, notUnderstood } from "../syntax.js";
import { decoded, type Listing, listingOf, reject } from "../wasm/binary.js";
import { liftExports } from "../wasm/lift.js";
import { MEMORY, readSegment, readTables } from "../wasm/memory.js";
import { bigIntOf, fieldsOf, integerOf } from "./literals.js";

const IMPORTS = "js.isZero,js.invert,js.fail";
const MAX_ADDRESS = 1 << 30;

/** A formula binary, and what the module says of its memory. */
export interface ReadBinary {
  readonly listing: Listing;
  readonly memory: FormulaMemory;
  /** The data segments below the bridge, which are the kernels' tables. */
  readonly kernelData: readonly string[];
  /** The words of each table that the formulas index, by its address. */
  readonly tables: ReadonlyMap<number, readonly number[]>;
}

/** What the formulas keep in memory: each part has to end before the next one starts. */
export interface Needs {
  readonly registerBytes: number;
  readonly variables: number;
  readonly arrays: number;
  readonly slots: number;
  readonly constants: number;
}

function checkMap(memory: FormulaMemory, host: ClaimedLayout, needs: Needs): void {
  const { tables, bridge, integers, arrays, registers, constants, registerBytes } = memory;
  const holds =
    MEMORY_FIELDS.every((field) => memory[field] >= 0 && memory[field] < MAX_ADDRESS && memory[field] % 8 === 0) &&
    registerBytes === needs.registerBytes &&
    tables <= bridge &&
    bridge + 8 * (2 * host.limbs + 1) <= integers &&
    integers + 4 * needs.variables <= arrays &&
    arrays + 8 * needs.arrays <= registers &&
    registers + registerBytes * needs.slots <= constants &&
    (constants - registers) % registerBytes === 0;
  if (!holds) reject("the parts of the formulas' memory overlap, or are not where the kernels need them");
}

/**
 * Reads the binary in the constant `name`, and checks the addresses and factors through which JavaScript uses it.
 * @param storedFactor what the binary's kernels store a value times
 */
export async function readBinary(
  text: ModuleText,
  name: string,
  { host, digest, storedFactor, needs }: { host: ClaimedLayout; digest: string; storedFactor: bigint; needs: Needs },
): Promise<ReadBinary> {
  const fields = fieldsOf(text, name, [...MEMORY_FIELDS, "into", "outOf", "hex"]);
  const m = host.modulus as bigint;
  const R = host.reductions.includes("montgomery") ? twoTo(host.limbs * host.limbBits) : 1n;
  const errors = { into: bigIntOf(fields.into) - storedFactor, outOf: bigIntOf(fields.outOf) * storedFactor - R ** 3n };
  for (const factor of ["into", "outOf"] as const) {
    if (errors[factor] % m !== 0n)
      throw new Violation(
        "constants",
        `${factor} does not convert between the two stored forms`,
        lineOf(fields[factor]),
      );
  }
  const memory = Object.fromEntries(MEMORY_FIELDS.map((field) => [field, integerOf(fields[field])])) as Record<
    keyof FormulaMemory,
    number
  >;
  checkMap(memory, host, needs);
  const hex = bare(fields.hex);
  if (!ts.isStringLiteral(hex)) notUnderstood(hex, "this is not a string literal");
  const listing = await listingOf(decoded(hex.text, "hex", digest, hex), { imports: true });
  if (listing.imports.join() !== IMPORTS) reject("the binary's imports are not those of formulas");

  const segments = listing.data
    .map((field) => ({ field, ...readSegment(field) }))
    .sort((x, y) => x.address - y.address);
  const own = segments.filter(({ address }) => address < memory.bridge);
  if (own.some(({ address }) => address < memory.tables)) reject("a table is among the scratch that is wiped");
  const tables = new Map<number, number[]>();
  let end = memory.constants + memory.registerBytes * needs.constants;
  for (const { address, bytes } of segments.slice(own.length)) {
    if (address < end || bytes.length % 4 !== 0) reject("a table is misplaced");
    tables.set(
      address,
      Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readInt32LE(4 * index)),
    );
    end = address + bytes.length;
  }
  if (end > listing.memoryBytes) reject("the memory is too small for the formulas");
  return { listing, memory, kernelData: own.map(({ field }) => field), tables };
}

/** Kernels on unsaturated limbs, as a program that can touch their own scratch and tables, and no other memory. */
export function liftKernels(
  { listing, memory, kernelData }: ReadBinary,
  layout: ClaimedLayout,
  names: readonly string[],
): Program {
  const cells = memory.bridge / 8 - quotientCells(layout);
  if (cells < 0 || cells > 1 << 20) reject("the memory map is out of range");
  const arrays = new Map([
    [QUOTIENT.array, { length: quotientCells(layout) }],
    [MEMORY, { length: cells, values: readTables(kernelData, cells, layout) }],
  ]);
  return { routines: liftExports(listing, layout, names), arrays };
}

/** The instructions of an exported function without parameters, with each call naming the import or export that it calls. */
export function instructionsOf({ functions, exports, imports }: Listing, name: string): string[] {
  const [signature, ...lines] = functions[Number(exports.get(name))] ?? reject(`${name} is not exported`);
  if (!/^\(func \(;\d+;\) \(type \d+\)?$/.test(signature ?? "")) reject(`${name} has parameters or results`);
  const names = new Map([...[...exports].map(([own, index]) => [Number(index), own] as const), ...imports.entries()]);
  return lines.map((line) => {
    const plain = line.replace(/ *;; label = @\d+$| \(;@\d+;\)?$/, "");
    const callee = /^call (\d+)$/.exec(plain)?.[1];
    return callee === undefined
      ? plain
      : `call ${names.get(Number(callee)) ?? reject(`function ${callee} is not exported`)}`;
  });
}
