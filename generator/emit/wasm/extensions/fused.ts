/**
 * Product tiles on fused multiply-add, two columns at a time. For limbs of 51 bits, high = fma(x, y, 2^103) and
 * low = fma(x, y, 2^103 + 3·2^51 − high) hold the halves of x·y in their low bits, under exponents that never vary.
 * Their bit patterns are added as integers: the low half to the product's column, and the high half to the next.
 */
import { at } from "../../../ir/at.js";
import type { Place, ValueId } from "../../../ir/program.js";
import type { WordRoutine } from "../../../ir/wasm/routine.js";
import { FMA_LIMB_BITS } from "../../../layout/extensions/layout.js";
import type { FunctionText } from "./code.js";

const HIGH_BIAS = Number(1n << BigInt(FMA_LIMB_BITS + 52));
const LOW_BIAS = Number(3n << 51n);
const ZERO = "(v128.const i64x2 0 0)";

/** x[i] or its double, for the i under which it is kept, times a cell. */
interface Product {
  readonly doubled: boolean;
  readonly right: Place;
}

function bitsOf(value: number): bigint {
  return at(new BigInt64Array(Float64Array.of(value).buffer), 0);
}

function vector(first: bigint, second: bigint): string {
  return `(v128.const i64x2 ${BigInt.asIntN(64, first)} ${BigInt.asIntN(64, second)})`;
}

function inLane(access: string, lane: number): string {
  return access.replace("(", `${lane} (`);
}

/** The second lane of one vector, and the first of another. */
function straddling(first: string, second: string): string {
  return `(i8x16.shuffle 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 ${first} ${second})`;
}

function productsByColumn({ body, name }: WordRoutine): Map<number, Product>[] {
  const loaded = (id: ValueId): Place => {
    const instruction = at(body, id);
    if (instruction.op === "add" && instruction.left === instruction.right) return loaded(instruction.left);
    if (instruction.op === "load") return instruction.place;
    throw new Error(`internal error: ${name} is no sum of products`);
  };
  const terms = (id: ValueId): [number, Product][] => {
    const instruction = at(body, id);
    if (instruction.op === "add") return [...terms(instruction.left), ...terms(instruction.right)];
    if (instruction.op !== "mul") return [];
    const { left, right } = instruction;
    return [[loaded(left).index, { doubled: at(body, left).op === "add", right: loaded(right) }]];
  };
  return body.flatMap((instruction) => (instruction.op === "store" ? new Map(terms(instruction.operand)) : []));
}

export function printFusedTile(routine: WordRoutine, text: FunctionText): void {
  const columns = productsByColumn(routine);
  const kept = new Map<string, string>();
  const once = (expression: string): string => {
    if (!kept.has(expression)) kept.set(expression, text.keep(expression, "v128"));
    return kept.get(expression) as string;
  };
  const splat = (value: number): string => once(vector(bitsOf(value), bitsOf(value)));
  const row = (index: number, { doubled }: Product): string => {
    const x = once(`(v128.load64_splat ${text.access({ array: "x", index })})`);
    return doubled ? once(`(f64x2.add ${x} ${x})`) : x;
  };
  const factors = (i: number, even: Product | undefined, odd: Product | undefined): [string, string] => {
    const [first, second] = [row(i, (even ?? odd) as Product), row(i, (odd ?? even) as Product)];
    const x = first === second ? first : once(straddling(first, second));
    if (even) return [x, `(v128.${odd ? "load" : "load64_zero"} ${text.access(even.right)})`];
    return [x, `(v128.load64_lane ${inLane(text.access((odd as Product).right), 1)} ${once(ZERO)})`];
  };
  const [y, high] = [text.declare("v128"), text.declare("v128")];
  const [lows, highs, previousHighs] = [text.declare("v128"), text.declare("v128"), text.declare("v128")];
  const get = (local: string): string => `(local.get ${local})`;

  let previousCount = 0n;
  for (let k = 0; k <= columns.length; k += 2) {
    const [even, odd] = [columns[k], columns[k + 1]];
    const rows = [...new Set([...(even?.keys() ?? []), ...(odd?.keys() ?? [])])];
    const address = text.access({ array: "t", index: k });
    text.statements.push(`(local.set ${lows} (v128.${even ? "load" : "load64_zero"} ${address}))`);
    for (const i of rows) {
      const [x, right] = factors(i, even?.get(i), odd?.get(i));
      const rest = `(f64x2.sub ${splat(HIGH_BIAS + LOW_BIAS)} ${get(high)})`;
      text.statements.push(
        `(local.set ${y} ${right})`,
        `(local.set ${high} (f64x2.relaxed_madd ${x} ${get(y)} ${splat(HIGH_BIAS)}))`,
        `(local.set ${lows} (i64x2.add ${get(lows)} (f64x2.relaxed_madd ${x} ${get(y)} ${rest})))`,
        `(local.set ${highs} ${i === rows[0] ? get(high) : `(i64x2.add ${get(highs)} ${get(high)})`})`,
      );
    }
    const count = BigInt(rows.length);
    const bias = (highCount: bigint): bigint => -count * bitsOf(LOW_BIAS) - highCount * bitsOf(HIGH_BIAS);
    const carried = straddling(k === 0 ? once(ZERO) : get(previousHighs), get(highs));
    const sum = `(i64x2.add (i64x2.add ${get(lows)} ${once(vector(bias(previousCount), bias(count)))}) ${carried})`;
    text.statements.push(
      even ? `(v128.store ${address} ${sum})` : `(v128.store64_lane ${inLane(address, 0)} ${sum})`,
      `(local.set ${previousHighs} ${get(highs)})`,
    );
    previousCount = count;
  }
}
