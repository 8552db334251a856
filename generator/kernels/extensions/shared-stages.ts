import { bindOperands, operandCount, operandName, type Sum, spellSum } from "../../formula/sum.js";
import { at, range } from "../../ir/at.js";
import { Value } from "../../ir/value.js";
import type { Cell, WordRoutine } from "../../ir/wasm/routine.js";
import type { SumLayout } from "../../layout/extensions/formulas.js";
import { added, productOf, reduceColumns, scaled } from "./formula-kernels.js";
import { WordKernel } from "./kernel.js";
import { isLinear, type Room } from "./sum-room.js";

/** Multiples of operands, which are named. */
type Weighted = readonly (readonly [weight: bigint, array: string])[];

/** Sums on wide arithmetic as lists of calls. Factors, products and reductions are routines that they all share. */
export class SharedStages {
  readonly routines: Map<string, WordRoutine> = new Map();
  /** The scratch through which the stages hand values on. */
  readonly addresses: ReadonlyMap<string, number>;
  readonly scratchBytes: number;

  constructor(private readonly layout: SumLayout) {
    const bytes = 8 * layout.limbs;
    this.addresses = new Map(Object.entries({ LEFT: 0, RIGHT: bytes, COLUMNS: 2 * bytes }));
    this.scratchBytes = 6 * bytes;
  }

  /** Whether each value between two stages of a sum fits its cell. */
  static takes(sum: Sum, room: Room): boolean {
    return sum.every((term) => term.right !== undefined || (isLinear(term) && room.linearFitsWords));
  }

  /** `name(out, ...operands)`. */
  sumKernel(name: string, sum: Sum, room: Room): WordRoutine {
    const { limbs } = this.layout;
    const names = range(operandCount(sum)).map(operandName);
    const caller = new WordKernel(name, Object.fromEntries(["out", ...names].map((array) => [array, "word"])));
    const terms = bindOperands(sum, names, (weights, own): Weighted => weights.map((w, i) => [w, at(own, i)]));
    const times = (factor: Weighted, scale: bigint): Weighted => factor.map(([w, array]) => [w * scale, array]);
    const products = terms.flatMap(({ coefficient, left, right }) =>
      right ? [[times(left, coefficient), right]] : [],
    );
    for (const [index, [left = [], right = []]] of products.entries()) {
      const args = { t: "COLUMNS", x: this.limbsOf(caller, left, "LEFT"), y: this.limbsOf(caller, right, "RIGHT") };
      this.call(caller, `t ${index > 0 ? "+=" : "="} x·y`, args, (kernel) => {
        const product = productOf(kernel.loadAll("x", limbs), kernel.loadAll("y", limbs));
        for (const k of range(2 * limbs - 1))
          kernel.store("t", k, Value.sum([...(index > 0 ? [kernel.load("t", k)] : []), ...product(k)]));
      });
    }
    const linear = terms.flatMap(({ coefficient, left, right }) => (right ? [] : times(left, coefficient)));
    const args = {
      out: "out",
      ...(products.length > 0 && { t: "COLUMNS" }),
      ...(linear.length > 0 && { x: this.limbsOf(caller, linear, "LEFT") }),
    };
    this.call(
      caller,
      `Reduces ${Object.keys(args).slice(1)}${room.foldsResult ? ", and folds" : ""}`,
      args,
      (kernel) => {
        const column = (k: number): Value[] => (k < 2 * limbs - 1 ? [kernel.load("t", k)] : []);
        const x = args.x ? [kernel.loadAll("x", limbs)] : [];
        const fits = { ...room, linearFitsWords: true };
        kernel.storeAll("out", reduceColumns(kernel, this.layout, args.t ? [column] : [], x, fits));
      },
    );
    return caller.finish(spellSum(sum));
  }

  /** The array that holds a factor's limbs: its operand where that will do, and otherwise `scratch`. */
  private limbsOf(caller: WordKernel, factor: Weighted, scratch: string): string {
    if (factor.length === 1 && at(factor, 0)[0] === 1n) return at(factor, 0)[1];
    const args = { out: scratch, ...Object.fromEntries(factor.map(([, array], i) => [operandName(i), array])) };
    this.call(caller, `Adds ${factor.map(([weight]) => weight)} times its operands`, args, (kernel) => {
      for (const index of range(this.layout.limbs)) {
        const multiples = factor.map(([weight], i) => scaled([kernel.load(operandName(i), index)], weight));
        kernel.store("out", index, at(added(multiples), 0));
      }
    });
    return scratch;
  }

  /** @param summary what the stage does, which has to decide its code */
  private call(
    caller: WordKernel,
    summary: string,
    args: Record<string, string>,
    build: (kernel: WordKernel) => void,
  ): void {
    if (!this.routines.has(summary)) {
      const cells = Object.keys(args).map((name): [string, Cell] => [name, name === "t" ? "pair" : "word"]);
      const kernel = new WordKernel(`stage$${this.routines.size}`, Object.fromEntries(cells));
      build(kernel);
      this.routines.set(summary, kernel.finish(summary));
    }
    const places = Object.values(args).map((array) => ({ array, index: 0 }));
    caller.call((this.routines.get(summary) as WordRoutine).name, places);
  }
}
