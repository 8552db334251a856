import { at } from "../../ir/at.js";
import type { Instruction, Place, Routine, ValueId } from "../../ir/program.js";

const ZERO = "(v128.const i64x2 0 0)";

type Load = Extract<Instruction, { op: "load" }>;

/** What is stored in a cell: products x·y by the address of x, which are all added to it or all taken from it. */
interface Column {
  readonly place: Place;
  readonly accumulates: boolean;
  readonly subtracts: boolean;
  readonly products: ReadonlyMap<string, Load>;
}

function addressOf({ array, index }: Place): string {
  return `offset=${8 * index} (local.get $${array})`;
}

function columnsOf({ body, name }: Routine): Column[] {
  const malformed = (): never => {
    throw new Error(`internal error: ${name} is no sum of narrow products`);
  };
  const loaded = (id: ValueId): Load => {
    const instruction = at(body, id);
    if (instruction.op === "narrow") return loaded(instruction.operand);
    return instruction.op === "load" ? instruction : malformed();
  };
  return body.flatMap((store) => {
    if (store.op !== "store") return [];
    const column = { place: store.place, accumulates: false, subtracts: false, products: new Map<string, Load>() };
    const visit = (id: ValueId): void => {
      const instruction = at(body, id);
      if (!("left" in instruction))
        column.accumulates = addressOf(loaded(id).place) === addressOf(store.place) || malformed();
      else if (instruction.op === "mul")
        column.products.set(addressOf(loaded(instruction.left).place), loaded(instruction.right));
      else {
        column.subtracts ||= instruction.op === "sub";
        visit(instruction.left);
        visit(instruction.right);
      }
    };
    visit(store.operand);
    return column;
  });
}

/** Up to two numbers as the first two 32-bit lanes: the halves of a constant cell, or the low halves of two cells. */
function loadPair(first: Load | undefined, second: Load | undefined): string {
  if (first?.half !== undefined) return `(v128.load64_splat ${addressOf(first.place)})`;
  const low = first === undefined ? ZERO : `(v128.load32_zero ${addressOf(first.place)})`;
  if (second === undefined) return low;
  return `(v128.load32_lane offset=${8 * second.place.index} 1 (local.get $${second.place.array}) ${low})`;
}

/** The locals and statements of a routine that sums products of narrow operands, computing two columns at a time. */
export function vectorise(routine: Routine): { locals: "v128"[]; statements: string[] } {
  const columns = columnsOf(routine);
  const locals = new Map<string, string>();
  const statements: string[] = [];
  const local = (value: string): string => {
    if (!locals.has(value)) {
      locals.set(value, `$v${locals.size}`);
      statements.push(`(local.set ${locals.get(value)} ${value})`);
    }
    return `(local.get ${locals.get(value)})`;
  };
  for (let index = 0; index < columns.length; index += 2) {
    const [even, odd] = [at(columns, index), columns[index + 1]];
    const address = addressOf(even.place);
    let sum = even.accumulates ? `(${odd ? "v128.load" : "v128.load64_zero"} ${address})` : undefined;
    for (const splat of new Set([...even.products.keys(), ...(odd?.products.keys() ?? [])])) {
      const x = local(`(v128.load32_splat ${splat})`);
      const first = even.products.get(splat);
      const pair = loadPair(first, odd?.products.get(splat));
      const product = `(i64x2.extmul_low_i32x4_s ${x} ${first?.half === undefined ? local(pair) : pair})`;
      sum = sum ? `(i64x2.${even.subtracts ? "sub" : "add"} ${sum} ${product})` : product;
    }
    const access = `offset=${8 * even.place.index}${odd ? "" : " 0"} (local.get $${even.place.array})`;
    statements.push(`(v128.store${odd ? "" : "64_lane"} ${access} ${sum})`);
  }
  return { locals: new Array(locals.size).fill("v128"), statements };
}
