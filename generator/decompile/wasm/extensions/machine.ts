import { type Graph, isConstant, type Node } from "../../../proof/extensions/graph.js";
import { arityOf, type Listing, reject } from "../binary.js";
import { type Double, Doubles } from "./doubles.js";
import { Integers, low, type Word } from "./integers.js";
import type { Address, Lane, Memory } from "./memory.js";

type Lanes = readonly [Lane, Lane];
type Operand = Lane | Address | { readonly kind: "vector"; readonly lanes: Lanes };

interface Step {
  readonly name: string;
  readonly offset: number;
  readonly operands: readonly string[];
}

/** Far above what any kernel takes. Calls could make a short binary run for ever. */
const MAX_STEPS = 5_000_000;
const MAX_DEPTH = 4;
const STRADDLE = Array.from({ length: 16 }, (_, i) => `${8 + i}`).join();

function parse(line: string): Step {
  const [name = "", ...words] = line.split(" ");
  const offset = /^offset=(\d{1,9})$/.exec(words[0] ?? "")?.[1];
  const operands = words.slice(offset ? 1 : 0).map((word) => (/^0x[\da-f]+$/.test(word) ? `${BigInt(word)}` : word));
  const count = { "v128.const": 5, "i8x16.shuffle": 16 }[name] ?? Number(/^local\.|const$|lane$|^call$/.test(name));
  if (operands.length !== count) reject(`"${line}" is not straight-line limb arithmetic`);
  return { name, offset: Number(offset ?? 0), operands };
}

/** Kernels share functions, and each proof runs them again. */
const parsed = new WeakMap<readonly string[], Step[]>();

function stepsOf(lines: readonly string[]): Step[] {
  if (!parsed.has(lines)) {
    const distinct = new Map([...new Set(lines.slice(1))].map((line) => [line, parse(line)]));
    parsed.set(
      lines,
      lines.slice(1).map((line) => distinct.get(line) as Step),
    );
  }
  return parsed.get(lines) as Step[];
}

/** Runs the straight-line functions of a binary on symbolic values. */
export class Machine {
  readonly integers: Integers;
  readonly doubles: Doubles;
  private readonly stack: Operand[] = [];
  private steps = 0;

  constructor(
    private readonly listing: Listing,
    private readonly graph: Graph,
    private readonly memory: Memory,
  ) {
    this.integers = new Integers(graph);
    this.doubles = new Doubles(graph);
  }

  run(index: string, args: readonly Address[], depth = 0): void {
    const { stack } = this;
    const steps = stepsOf(this.listing.functions[Number(index)] ?? []);
    this.steps += steps.length;
    if (depth > MAX_DEPTH || this.steps > MAX_STEPS) reject("a kernel makes too many calls");
    if (arityOf(this.listing, index) !== args.length) reject("a kernel has the wrong number of parameters");
    const locals = new Map<string, Operand>(args.map((arg, i) => [`${i}`, arg]));
    for (const step of steps) {
      const [operand = ""] = step.operands;
      if (step.name === "local.get") stack.push(locals.get(operand) ?? reject("a local is not set"));
      else if (step.name === "local.set") locals.set(operand, this.pop());
      else if (step.name === "call") {
        const passed = Array.from({ length: arityOf(this.listing, operand) }, () => this.popAddress());
        this.run(operand, passed.reverse(), depth + 1);
      } else if (/^(?:v128|i8x16|[if]64x2)\./.test(step.name)) this.vectorStep(step);
      else this.scalarStep(step);
    }
  }

  word(lane: Lane): Word {
    return lane.kind === "double" ? low(this.doubles.bitsOf(lane)) : lane;
  }

  double(lane: Lane): Double {
    return lane.kind === "double" ? lane : this.doubles.fromBits(this.integers.congruent(lane));
  }

  private scalarStep({ name, offset, operands: [operand = ""] }: Step): void {
    const { stack, graph, integers, doubles } = this;
    const pushPair = (node: Node): void => void stack.push(low(node), { kind: "high", node });
    if (name === "i64.const") stack.push(low(graph.constant(BigInt(operand))));
    else if (name === "i32.const" && Number(operand) >= 0) {
      stack.push({ kind: "address", region: undefined, offset: Number(operand) });
    } else if (name === "i32.add") {
      const [step, base] = [this.popAddress(), this.popAddress()];
      stack.push(step.region ? reject("two addresses are added") : { ...base, offset: base.offset + step.offset });
    } else if (name === "i64.load" || name === "f64.load") stack.push(this.memory.load(this.popAddress(), offset));
    else if (name === "i64.store" || name === "f64.store") this.store([this.popLane()], offset);
    else if (name === "f64.convert_i64_s") stack.push(doubles.exact(integers.signed(this.popWord())));
    else if (name === "i64.trunc_f64_s")
      stack.push(low(integers.signed(low(doubles.integer(this.double(this.popLane()))))));
    else if (name === "i64.add128" || name === "i64.sub128") {
      const [y, x] = [this.popPair(), this.popPair()];
      pushPair(graph.sum(x, y, name === "i64.sub128"));
    } else if (name === "i64.mul_wide_s" || name === "i64.mul_wide_u") {
      const [y, x] = [0, 1].map(() => integers[name === "i64.mul_wide_s" ? "signed" : "unsigned"](this.popWord()));
      pushPair(graph.product(x as Node, y as Node));
    } else {
      const [y, x] = /^i64\.(?:add|sub|mul|and|or|sh)/.test(name) ? [this.popWord(), this.popWord()] : [];
      stack.push((x && y && integers.binary(name, x, y)) ?? reject(`"${name}" is not straight-line limb arithmetic`));
    }
  }

  private vectorStep({ name, offset, operands }: Step): void {
    const { graph, doubles, memory } = this;
    const push = (first: Lane, second: Lane): void => void this.stack.push({ kind: "vector", lanes: [first, second] });
    const each = (count: number, compute: (...lanes: Lane[]) => Lane): void => {
      const vectors = Array.from({ length: count }, () => this.popVector()).reverse();
      push(compute(...vectors.map(([lane]) => lane)), compute(...vectors.map(([, lane]) => lane)));
    };
    const form = [name, ...(name === "v128.const" ? operands.slice(0, 1) : [operands.join()])].join(" ").trim();
    if (form === "v128.const i32x4") {
      const lane = (i: number): Lane =>
        low(graph.constant(BigInt.asIntN(64, BigInt(`${operands[i]}`) + (BigInt(`${operands[i + 1]}`) << 32n))));
      push(lane(1), lane(3));
    } else if (["v128.load", "v128.load64_splat", "v128.load64_zero"].includes(form)) {
      const address = this.popAddress();
      const second = form === "v128.load" ? offset + 8 : offset;
      push(
        memory.load(address, offset),
        form.endsWith("zero") ? low(graph.constant(0n)) : memory.load(address, second),
      );
    } else if (form === "v128.load64_lane 1") push(this.popVector()[0], memory.load(this.popAddress(), offset));
    else if (form === "v128.store") this.store(this.popVector(), offset);
    else if (form === "v128.store64_lane 0") this.store([this.popVector()[0]], offset);
    else if (form === `i8x16.shuffle ${STRADDLE}`) {
      const [second, first] = [this.popVector(), this.popVector()];
      push(first[1], second[0]);
    } else if (form === "i64x2.add") each(2, (x, y) => this.laneSum(x as Lane, y as Lane));
    else if (form === "f64x2.add" || form === "f64x2.sub") {
      each(2, (x, y) => doubles.sum(this.double(x as Lane), this.double(y as Lane), form === "f64x2.sub"));
    } else if (form === "f64x2.relaxed_madd") {
      each(3, (...lanes) => doubles.fused(...(lanes.map((lane) => this.double(lane)) as [Double, Double, Double])));
    } else reject(`"${form}" is not straight-line limb arithmetic`);
  }

  /** Exponents add up past 2^64 before their sum is taken off, so the multiple of 2^64 nearest to the sum is dropped. */
  private laneSum(x: Lane, y: Lane): Word {
    const { graph, integers } = this;
    const sum = graph.sum(integers.congruent(this.word(x)), integers.congruent(this.word(y)));
    const wraps = isConstant(sum) ? 0n : (sum.low + sum.high + (1n << 64n)) >> 65n;
    return low(graph.sum(sum, graph.constant(wraps << 64n), true));
  }

  private store(lanes: readonly Lane[], offset: number): void {
    const address = this.popAddress();
    for (const [i, lane] of lanes.entries()) this.memory.store(address, offset + 8 * i, lane);
  }

  private pop(): Operand {
    return this.stack.pop() ?? reject("the stack is empty");
  }

  private popAddress(): Address {
    const top = this.pop();
    return top.kind === "address" ? top : reject("an address depends on a value");
  }

  private popVector(): Lanes {
    const top = this.pop();
    return top.kind === "vector" ? top.lanes : reject("a number is used as a vector");
  }

  private popLane(): Lane {
    const top = this.pop();
    return top.kind === "address" || top.kind === "vector" ? reject("an address is used as a number") : top;
  }

  private popWord(): Word {
    return this.word(this.popLane());
  }

  private popPair(): Node {
    const [upper, lower] = [this.popWord(), this.popWord()];
    return this.integers.pair(lower, upper);
  }
}
