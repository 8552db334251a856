import { powerOfTwo } from "../ir/target.js";
import type { Value } from "../ir/value.js";
import { COLUMNS, type Kernel, OPERAND } from "./kernel.js";
import { mapLimbs } from "./limbwise.js";
import type { Row } from "./row.js";
import { addProductInStrips, sumsInStrips } from "./strips.js";

/** Columns above a product that its carries may run into. */
const SPARE_COLUMNS = 2;

/** How many blocks of the longer operand one tile slides along. More would save calls, but crowd the instruction cache. */
const STRIP_BLOCKS = 2;

/** The blocks of a row that are not zero. One that is mostly zero is cut down; others keep the common shape. */
function occupiedBlocks(kernel: Kernel, row: Row): [number, Row][] {
  return kernel.blocks(row.length).flatMap(([from, to]): [number, Row][] => {
    const block = row.slice(from, to);
    const first = block.indices().findIndex((index) => block.bound(index) > 0);
    if (first < 0) return [];
    const occupied = block.trimmed().slice(first);
    return [2 * occupied.length <= block.length ? [from + first, occupied] : [from, block]];
  });
}

/**
 * Adds x[i]·y[j] to columns[i + j + shift], leaving out the products that fall outside `columns`.
 * A tile keeps one block of the shorter operand in registers, and runs along several blocks of the longer one.
 */
export function addProduct(kernel: Kernel, columns: Row, x: Row, y: Row, shift = 0): void {
  const { tile } = kernel.plan;
  if (tile === undefined) {
    addTile(kernel, columns, x, y, shift);
    return;
  }
  const [short, long] = x.length > y.length ? [y, x] : [x, y];
  const blocks = occupiedBlocks(kernel, long);
  for (const [i, rows] of occupiedBlocks(kernel, short)) {
    const strips: { from: number; to: number; room: number }[] = [];
    for (const [j, { length }] of blocks) {
      const lowest = i + j + shift;
      const plain = length === tile && lowest >= 0 && lowest + rows.length + length - 1 <= columns.length;
      const last = strips.at(-1);
      if (plain && last && last.room > 0 && last.to === j) Object.assign(last, { to: j + length, room: last.room - 1 });
      else strips.push({ from: j, to: j + length, room: plain ? STRIP_BLOCKS - 1 : 0 });
    }
    for (const { from, to } of strips) {
      const strip = long.slice(from, to);
      if (strip.length < rows.length) addTile(kernel, columns, strip, rows, i + from + shift);
      else addTile(kernel, columns, rows, strip, i + from + shift);
    }
  }
}

/** Whether a tile is worth computing two columns at a time, and its operands fit the 32-bit lanes that this takes. */
function isNarrow({ plan }: Kernel, x: Row, y: Row): boolean {
  if (plan.target.name !== "int64" || plan.tile === undefined || x.length < 4) return false;
  return [x, y].every((row) => row.indices().every((index) => row.bound(index) < powerOfTwo(31)));
}

function addTile(kernel: Kernel, columns: Row, x: Row, y: Row, lowest: number): void {
  const width = x.length + y.length - 1;
  const from = Math.max(-lowest, 0);
  const to = Math.min(columns.length - lowest, width);
  if (from >= to) return;
  const whole = from === 0 && to === width;
  const narrow = isNarrow(kernel, x, y);
  const name = `add${narrow ? "Narrow" : ""}Product${x.length}x${y.length}${from > 0 ? `From${from}` : ""}${to < width ? `Below${to}` : ""}`;
  const summary = whole ? "t += x·y." : `t += columns ${from} to ${to - 1} of x·y.`;
  const cell = (row: Row, index: number): Value => (narrow ? row.get(index).narrowed() : row.get(index));
  kernel.tile(name, summary, { t: columns.slice(lowest + from, lowest + to), x, y }, ({ t, x, y }) => {
    for (let column = from; column < to; column++) {
      for (let i = Math.max(column - y.length + 1, 0); i <= Math.min(column, x.length - 1); i++) {
        t.add(column - from, cell(x, i).times(cell(y, column - i)));
      }
    }
  });
}

/** Zeroed columns, enough for a value of `length` digits and its carries. Tiles have one more zero below them. */
export function emptyColumns(kernel: Kernel, length: number): Row {
  const below = kernel.plan.tile === undefined ? 0 : 1;
  return kernel.scratch(COLUMNS, below + length + SPARE_COLUMNS).slice(below);
}

/** The columns of a·b, not carried. */
export function product(kernel: Kernel, a: Row, b: Row): Row {
  const build = (): Row => {
    const columns = emptyColumns(kernel, a.length + b.length);
    if (sumsInStrips(kernel, a, b)) addProductInStrips(kernel, columns, a, b);
    else addProduct(kernel, columns, a, b);
    return columns;
  };
  return kernel.plan.tile === undefined ? build() : kernel.stage("productColumns", "The columns of a product.", build);
}

/** The columns of a², not carried. Each product off the diagonal is taken once, with one side doubled. */
export function square(kernel: Kernel, a: Row): Row {
  const build = (): Row => {
    const columns = emptyColumns(kernel, 2 * a.length);
    const blocks = kernel.blocks(a.length);
    const doubled = kernel.scratch(OPERAND, blocks.at(-1)?.[0] ?? 0, false);
    mapLimbs(kernel, "double", doubled, a);
    for (const [from, to] of blocks) {
      addSquareTile(kernel, columns.slice(2 * from, 2 * to - 1), a.slice(from, to));
      addProduct(kernel, columns, a.slice(from, to), doubled.slice(0, from), from);
    }
    return columns;
  };
  return kernel.plan.tile === undefined ? build() : kernel.stage("squareColumns", "The columns of a square.", build);
}

function addSquareTile(kernel: Kernel, columns: Row, block: Row): void {
  kernel.tile(`addSquare${block.length}`, "t += x².", { t: columns, x: block }, ({ t, x }) => {
    for (const i of x.indices()) {
      const twice = x.get(i).plus(x.get(i)).named(x.nameOf(i, "Twice"));
      t.add(2 * i, x.get(i).times(x.get(i)));
      for (let j = i + 1; j < x.length; j++) t.add(i + j, twice.times(x.get(j)));
    }
  });
}
