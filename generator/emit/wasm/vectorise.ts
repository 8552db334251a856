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

/** The immediates and the address of an instruction that touches a cell. `more` goes between the two. */
export type Access = (place: Place, more?: string) => string;

function columnsOf({ body, name }: Routine, addressOf: Access): Column[] {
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

/** The low halves of up to two cells, as the first two 32-bit lanes. */
function loadPair(first: Load | undefined, second: Load | undefined, addressOf: Access): string {
  const low = first === undefined ? ZERO : `(v128.load32_zero ${addressOf(first.place)})`;
  return second === undefined ? low : `(v128.load32_lane ${addressOf(second.place, "1")} ${low})`;
}

/** The locals and statements of a routine that sums products of narrow operands, computing two columns at a time. */
export function vectorise(routine: Routine, addressOf: Access): { locals: "v128"[]; statements: string[] } {
  const columns = columnsOf(routine, addressOf);
  const locals = new Map<string, string>();
  const statements: string[] = [];
  const local = (value: string): string => {
    if (!locals.has(value)) {
      locals.set(value, `$v${locals.size}`);
      statements.push(`(local.set ${locals.get(value)} ${value})`);
    }
    return `(local.get ${locals.get(value)})`;
  };
  /** One load from a table serves four columns, where there are as many. */
  const timesTable = (x: string, place: Place, column: number): string => {
    const high = column % 4 === 2;
    if (!high && column + 2 >= columns.length)
      return `(i64x2.extmul_low_i32x4_s ${x} (v128.load64_splat ${addressOf(place)}))`;
    const four = local(`(v128.load ${addressOf({ ...place, index: place.index - Number(high) }, "align=4")})`);
    return `(i64x2.extmul_${high ? "high" : "low"}_i32x4_s ${x} ${four})`;
  };
  for (let index = 0; index < columns.length; index += 2) {
    const [even, odd] = [at(columns, index), columns[index + 1]];
    const address = addressOf(even.place);
    let sum = even.accumulates ? `(${odd ? "v128.load" : "v128.load64_zero"} ${address})` : undefined;
    for (const splat of new Set([...even.products.keys(), ...(odd?.products.keys() ?? [])])) {
      const x = local(`(v128.load32_splat ${splat})`);
      const first = even.products.get(splat);
      const second = odd?.products.get(splat);
      const product =
        first?.half === undefined
          ? `(i64x2.extmul_low_i32x4_s ${x} ${local(loadPair(first, second, addressOf))})`
          : timesTable(x, first.place, index);
      sum = sum ? `(i64x2.${even.subtracts ? "sub" : "add"} ${sum} ${product})` : product;
    }
    statements.push(
      odd ? `(v128.store ${address} ${sum})` : `(v128.store64_lane ${addressOf(even.place, "0")} ${sum})`,
    );
  }
  return { locals: new Array(locals.size).fill("v128"), statements };
}
