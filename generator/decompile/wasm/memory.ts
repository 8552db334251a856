import { type GlobalArray, QUOTIENT } from "../../ir/program.js";
import { contextTable } from "../../layout/constants.js";
import type { Layout } from "../../layout/plan.js";
import { quotientCells } from "../../layout/wasm-memory.js";
import { type Listing, reject } from "./binary.js";

/** The cells of memory between the quotient array and the context's table: scratch, and tables of constants. */
export const MEMORY = "memory";

const MAX_CELLS = 1 << 20;
const STEP_WORDS = 5;

/** Checks a number by which JavaScript addresses a binary's memory. */
export type FigureCheck = (name: string, meaning: string, holds: (value: number) => boolean) => void;

export function checkFigures(
  check: FigureCheck,
  { limbs, limbBits, tables, context, tape }: Record<"limbs" | "limbBits" | "tables" | "context" | "tape", number>,
): void {
  check("limbs", "the limb count in the header", (value) => value === limbs);
  check("limbBits", "the limb width in the header", (value) => value === limbBits);
  check("tables", "where the binary's tables start", (value) => value === tables);
  check("context", "where the binary's tables end", (value) => value === context);
  check("tape", "where the binary reads its steps", (value) => value === tape);
  check("registers", "above the tape", (value) => value >= tape + STEP_WORDS && value < 2 * MAX_CELLS);
}

/** Where a data segment of a listing puts which bytes. */
export function readSegment(field: string): { address: number; bytes: Buffer } {
  const [, address, escaped = ""] =
    /^\(data \(;\d+;\) \(i32\.const (\d+)\) "(.*)"\)+$/.exec(field) ?? reject("a data segment is not understood");
  const text = escaped.replace(/\\(..)/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return { address: Number(address), bytes: Buffer.from(text, "latin1") };
}

/** What these data segments put in the `cells` cells that follow the quotient array. */
export function readTables(data: readonly string[], cells: number, layout: Layout): (number | bigint | undefined)[] {
  const values = new Array<number | bigint | undefined>(cells).fill(undefined);
  for (const { address, bytes } of data.map(readSegment)) {
    const first = address / 8 - quotientCells(layout);
    if (!Number.isInteger(first) || first < 0 || bytes.length % 8 !== 0 || first + bytes.length / 8 > cells)
      reject("a table is misplaced");
    for (let i = 0; i < bytes.length / 8; i++) {
      const value = bytes.readBigInt64LE(8 * i);
      values[first + i] = Number.isSafeInteger(Number(value)) ? Number(value) : value;
    }
  }
  return values;
}

/**
 * The arrays in memory, once the constants through which JavaScript addresses it agree with the binary: whatever the
 * module writes or wipes then lies outside the tables. The constants count 32-bit words, two to a cell.
 * @param tapeAddress the byte at which the binary starts to read steps
 */
export function readMemory(
  check: FigureCheck,
  { data }: Listing,
  layout: Layout,
  tapeAddress: number,
): Map<string, GlobalArray> {
  const tape = tapeAddress / 4;
  const context = contextAddress(layout, tapeAddress) / 4;
  const cells = context / 2 - quotientCells(layout);
  if (!Number.isInteger(cells) || cells < 0 || cells > MAX_CELLS) reject("the memory map is out of range");
  const values = readTables(data, cells, layout);
  const firstTable = values.findIndex((value) => value !== undefined);
  const tables = firstTable < 0 ? context : 2 * (quotientCells(layout) + firstTable);
  checkFigures(check, { limbs: layout.limbs, limbBits: layout.limbBits, tables, context, tape });
  return new Map([
    [QUOTIENT.array, { length: quotientCells(layout) }],
    [MEMORY, { length: cells, values }],
  ]);
}

/** The byte address of a context's table, which ends with one spare cell where the tape starts. */
export function contextAddress(layout: Layout, tapeAddress: number): number {
  if (layout.modulus !== undefined) return tapeAddress;
  return tapeAddress - 8 * contextTable(layout).reduce((cells, { length }) => cells + length, 1);
}
