/** Montgomery products as schedules of tiles, on limbs short enough for a column to add up without carries. */
import { range } from "../../ir/at.js";
import type { Place } from "../../ir/program.js";
import type { WordRoutine } from "../../ir/wasm/routine.js";
import { columnCell, limbCell, type WordLayout } from "../../layout/extensions/layout.js";
import { WordKernel } from "./kernel.js";
import { from, Tiles } from "./tiles.js";

/** A wider tile leaves the processor's cache of decoded instructions. */
const WIDEST_TILE = { wide: 18, fma: 44 };

const start = (array: string): Place => ({ array, index: 0 });
const [COLUMNS, DIGITS] = [start("COLUMNS"), start("DIGITS")];

/** Cuts `length` cells into pieces of `size` and a rest, each as its start and its length. */
function pieces(length: number, size: number): [number, number][] {
  return range(Math.ceil(length / size)).map((i) => [i * size, Math.min(size, length - i * size)]);
}

/** Adds `rows` limbs of x times a whole number y. */
function addStrip(tiles: Tiles, { set, limbs }: WordLayout, t: Place, x: Place, rows: number, y: Place): void {
  const size = 2 * Math.ceil(limbs / Math.ceil(limbs / WIDEST_TILE[set]) / 2);
  for (const [j, width] of pieces(limbs, size)) tiles.add("Product", from(t, j), x, rows, from(y, j), width);
}

function addSquare(tiles: Tiles, { limbs, block }: WordLayout, a: Place): void {
  for (const [i, rows] of pieces(limbs, block)) {
    tiles.add("Square", from(COLUMNS, 2 * i), from(a, i), rows, undefined, rows);
    for (const [j, width] of pieces(i, block)) {
      tiles.add("DoubledProduct", from(COLUMNS, i + j), from(a, i), rows, from(a, j), width);
    }
  }
}

/**
 * Low digits move a block of columns up, times b^−block mod m, which needs no quotient. That leaves a value a block
 * longer than m, so the last block is the textbook step, with a quotient of many digits.
 */
function reduce(tiles: Tiles, layout: WordLayout): void {
  const { limbs, block } = layout;
  for (const [i, rows] of pieces(limbs - block, block)) {
    tiles.carry("takeDigits", from(COLUMNS, i), rows, DIGITS);
    addStrip(tiles, layout, from(COLUMNS, i + block), DIGITS, rows, start("shift"));
  }
  const [last, quotient] = [from(COLUMNS, limbs - block), from(COLUMNS, 2 * limbs + 2)];
  tiles.carry("copyDigits", last, block, DIGITS);
  tiles.add("LowProduct", quotient, DIGITS, block, start("mPrime"), block);
  tiles.carry("copyDigits", quotient, block, DIGITS);
  addStrip(tiles, layout, last, DIGITS, block, start("modulus"));
  tiles.carry("dropDigits", last, block);
  for (const [i, count] of pieces(limbs, block)) {
    const kind = i + count === limbs ? "takeTopDigits" : "takeDigits";
    tiles.carry(kind, from(COLUMNS, limbs + i), count, from(start("out"), i));
  }
}

/** `mul(out, a, b)` and `sqr(out, a)`, and the routines that they call. */
export function tiledProducts(layout: WordLayout): WordRoutine[] {
  const { limbs, block } = layout;
  const routines = new Map<string, WordRoutine>();
  const schedule = (
    name: string,
    parameters: readonly string[],
    summary: string | undefined,
    build: (tiles: Tiles, kernel: WordKernel) => void,
  ): void => {
    const kernel = new WordKernel(name, Object.fromEntries(parameters.map((array) => [array, limbCell(layout)])));
    build(new Tiles(layout, kernel, routines), kernel);
    const routine = kernel.finish(summary);
    const limbArrays = ["DIGITS", "modulus", "mPrime", "shift"].map((array) => [array, limbCell(layout)]);
    routines.set(name, {
      ...routine,
      cells: { ...routine.cells, ...Object.fromEntries(limbArrays), COLUMNS: columnCell(layout) },
    });
  };
  const product = (name: string, operands: readonly string[], multiply: (tiles: Tiles) => void): void =>
    schedule(name, ["out", ...operands], undefined, (tiles, kernel) => {
      for (const [i, count] of pieces(2 * limbs + block + 4, 24)) tiles.clear(from(COLUMNS, i), count);
      multiply(tiles);
      kernel.call("reduce", [start("out")]);
    });

  schedule("reduce", ["out"], "Divides the columns by R.", (tiles) => reduce(tiles, layout));
  product("mul", ["a", "b"], (tiles) => {
    for (const [i, rows] of pieces(limbs, block)) {
      addStrip(tiles, layout, from(COLUMNS, i), from(start("a"), i), rows, start("b"));
    }
  });
  product("sqr", ["a"], (tiles) => addSquare(tiles, layout, start("a")));
  return [...routines.values()];
}
