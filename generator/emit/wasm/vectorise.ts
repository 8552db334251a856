import { at } from "../../ir/at.js";
import type { Place, Routine, ValueId } from "../../ir/program.js";

const ZERO = "(v128.const i64x2 0 0)";

/** For each cell of t, the products x[i]·y[j] that are added to it, as a map from i to j. */
function productsByColumn({ body, name }: Routine): Map<number, number>[] {
  const malformed = (): never => {
    throw new Error(`internal error: ${name} is no sum of narrow products`);
  };
  const loaded = (id: ValueId): Place => {
    const instruction = at(body, id);
    if (instruction.op === "narrow") return loaded(instruction.operand);
    return instruction.op === "load" ? instruction.place : malformed();
  };
  const terms = (id: ValueId): [number, number][] => {
    const instruction = at(body, id);
    if (instruction.op === "add") return [...terms(instruction.left), ...terms(instruction.right)];
    if (instruction.op === "mul") return [[loaded(instruction.left).index, loaded(instruction.right).index]];
    return loaded(id).array === "t" ? [] : malformed();
  };
  return body.flatMap((instruction) => (instruction.op === "store" ? new Map(terms(instruction.operand)) : []));
}

/** The low halves of up to two cells of y, as the first two 32-bit lanes. */
function loadPair(first: number | undefined, second: number | undefined): string {
  const low = first === undefined ? ZERO : `(v128.load32_zero offset=${8 * first} (local.get $y))`;
  return second === undefined ? low : `(v128.load32_lane offset=${8 * second} 1 (local.get $y) ${low})`;
}

/** The locals and statements of a tile t += x·y on narrow operands, computing two columns at a time. */
export function vectorise(routine: Routine): { locals: string[]; statements: string[] } {
  const columns = productsByColumn(routine);
  const locals = new Set<string>();
  const statements: string[] = [];
  const local = (name: string, value: string): string => {
    if (!locals.has(name)) statements.push(`(local.set $${name} ${value})`);
    locals.add(name);
    return `(local.get $${name})`;
  };
  for (let index = 0; index < columns.length; index += 2) {
    const [even, odd] = [at(columns, index), columns[index + 1]];
    const address = `offset=${8 * index} (local.get $t)`;
    let sum = `(${odd ? "v128.load" : "v128.load64_zero"} ${address})`;
    for (const i of new Set([...even.keys(), ...(odd?.keys() ?? [])])) {
      const x = local(`x${i}`, `(v128.load32_splat offset=${8 * i} (local.get $x))`);
      const y = local(`y${even.get(i)}_${odd?.get(i)}`, loadPair(even.get(i), odd?.get(i)));
      sum = `(i64x2.add ${sum} (i64x2.extmul_low_i32x4_s ${x} ${y}))`;
    }
    statements.push(
      odd ? `(v128.store ${address} ${sum})` : `(v128.store64_lane offset=${8 * index} 0 (local.get $t) ${sum})`,
    );
  }
  return { locals: [...locals].map((name) => `(local $${name} v128)`), statements };
}
