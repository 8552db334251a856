import { ts } from "ts-morph";
import { twoTo } from "../../common/integers.js";
import { type Program, QUOTIENT } from "../../ir/program.js";
import { elementFactors } from "../../layout/binary-runtime.js";
import {
  ARRAY_HEADER_BYTES,
  bridgeBytes,
  type FormulaMemory,
  MEMORY_FIELDS,
  residueBytesOf,
} from "../../layout/formula-memory.js";
import { type Residues, residueScratchBytes } from "../../layout/residue-kernels.js";
import { quotientCells } from "../../layout/wasm-memory.js";
import { Violation } from "../../proof/violation.js";
import { bigIntOf, fieldsOf, integerOf } from "../formula/literals.js";
import type { ClaimedLayout } from "../header.js";
import type { ModuleText } from "../module-text.js";
import { bare, identifierName, lineOf, notUnderstood } from "../syntax.js";
import { decoded, type Listing, listingOf, reject } from "../wasm/binary.js";
import { liftExports } from "../wasm/lift.js";
import { MEMORY, readSegment, readTables } from "../wasm/memory.js";
import { returnedBy } from "./lists.js";

const MAX_ADDRESS = 1 << 30;
/** How a binary starts, in hexadecimal. */
const MAGIC = "0061736d";

/** A formula binary, and what the module says of its memory. */
export interface ReadBinary {
  readonly listing: Listing;
  readonly memory: FormulaMemory;
  readonly packed: boolean;
  /** The data segments below the bridge, which are the kernels' tables. */
  readonly kernelData: readonly string[];
  /** The words of each table that the formulas index, by its address. */
  readonly tables: ReadonlyMap<number, readonly number[]>;
}

/** What a binary has to be, by the module's header and its formulas. */
export interface Needs {
  readonly host: ClaimedLayout;
  readonly onLimbs: boolean;
  readonly digest: string;
  /** How it stores a residue. Only format 3 has `residues`. */
  readonly storedBits: number;
  readonly registerBytes: number;
  readonly residues: Residues | undefined;
  /** How many of each the memory holds. */
  readonly variables: number;
  readonly arrays: number;
  readonly registers: number;
  readonly constants: number;
}

/** Each part has to end before the next one starts. */
function checkMap(memory: FormulaMemory, { host, residues, ...needs }: Needs): void {
  const { tables, bridge, integers, arrays, registers, constants, registerBytes } = memory;
  const crossing = residues ? bridgeBytes(host, residues) + residueScratchBytes(residues) : 16 * host.limbs;
  const holds =
    MEMORY_FIELDS.every((field) => memory[field] >= 0 && memory[field] < MAX_ADDRESS && memory[field] % 8 === 0) &&
    registerBytes === needs.registerBytes &&
    tables <= bridge &&
    bridge + crossing + 8 <= integers &&
    integers + 4 * needs.variables <= arrays &&
    arrays + 8 * needs.arrays + (residues ? ARRAY_HEADER_BYTES : 0) <= registers &&
    registers + registerBytes * needs.registers <= constants &&
    (constants - registers) % registerBytes === 0;
  if (!holds) reject("the parts of the formulas' memory overlap, or are not where the kernels need them");
}

function checkFactors(fields: Record<"into" | "outOf", ts.Expression>, { host, storedBits }: Needs): void {
  const expected = elementFactors(host, twoTo(storedBits));
  for (const factor of ["into", "outOf"] as const) {
    if ((bigIntOf(fields[factor]) - expected[factor]) % (host.modulus as bigint) === 0n) continue;
    throw new Violation("constants", `${factor} does not convert between the two stored forms`, lineOf(fields[factor]));
  }
}

/** In format 3 the bytes are a constant of their own. */
function literalOf(text: ModuleText, field: ts.Expression, { residues }: Needs): ts.StringLiteral {
  const literal = bare((residues && text.initializerOf(identifierName(returnedBy(field)) ?? "")) || field);
  return ts.isStringLiteral(literal) ? literal : notUnderstood(literal, "this is not a string literal");
}

/** Reads the binary in the constant `name`, and checks the addresses and factors through which JavaScript uses it. */
export async function readBinary(text: ModuleText, name: string, needs: Needs): Promise<ReadBinary> {
  const { residues, onLimbs } = needs;
  const optional = [...(onLimbs ? (["into", "outOf"] as const) : []), ...(residues ? (["residueBytes"] as const) : [])];
  const code = residues ? "code" : "hex";
  const fields = fieldsOf(text, name, [...MEMORY_FIELDS, ...optional, code]);
  if (onLimbs) checkFactors(fields, needs);
  if (residues && integerOf(fields.residueBytes) !== residueBytesOf(residues))
    throw new Violation("constants", "residueBytes is not the size of a residue", lineOf(fields.residueBytes));
  const memory = Object.fromEntries(MEMORY_FIELDS.map((field) => [field, integerOf(fields[field])])) as Record<
    keyof FormulaMemory,
    number
  >;
  checkMap(memory, needs);
  const literal = literalOf(text, fields[code], needs);
  const packed = residues !== undefined && !literal.text.startsWith(MAGIC);
  const listing = await listingOf(decoded(literal.text, packed ? "base64" : "hex", needs.digest, literal), {
    imports: true,
    table: !!residues,
  });

  const segments = listing.data
    .map((field) => ({ field, ...readSegment(field) }))
    .sort((x, y) => x.address - y.address);
  const own = segments.filter(({ address }) => address < memory.bridge);
  if (own.some(({ address }) => address < memory.tables)) reject("a table is among the scratch that is wiped");
  if (own.some(({ address, bytes }) => address + bytes.length > memory.bridge)) reject("a table is misplaced");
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
  return { listing, memory, packed, kernelData: own.map(({ field }) => field), tables };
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
