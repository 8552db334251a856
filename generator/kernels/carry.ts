import { powerOfTwo, type Target } from "../ir/target.js";
import { Value } from "../ir/value.js";
import type { Kernel } from "./kernel.js";
import type { Row } from "./row.js";

type Mode = Target["carry"];

/** Splits a value at 2^bits, by the target's own kind of carry unless another is asked for. */
export function split(
  { plan }: Kernel,
  value: Value,
  name: string,
  mode: Mode = plan.target.carry,
  bits: number = plan.limbBits,
): { low: Value; carry: Value } {
  if (value.constant === 0) return { low: value, carry: value };
  if (mode === "floor" || plan.target.carry === "round") return value.split(bits, mode, name);
  const half = Value.of(powerOfTwo(bits - 1));
  const { low, carry } = value.plus(half).split(bits, "floor", name);
  return { low: low.minus(half).atMost(half.bound), carry };
}

/** Leaves a digit in a cell, and returns what belongs in the next one. */
export function takeCarry(kernel: Kernel, t: Row, index: number, mode?: Mode, bits?: number): Value {
  const whole = t.get(index).named(t.nameOf(index, ""));
  const { low, carry } = split(kernel, whole, t.nameOf(index, "High"), mode, bits);
  t.set(index, low.named(t.nameOf(index, "Low")));
  return carry;
}

/** Carries from each cell into the next, in one chain. Every cell but the last ends as a true digit. */
export function carryChain(kernel: Kernel, columns: Row, mode: Mode = kernel.plan.target.carry): void {
  for (const [from, to] of kernel.blocks(columns.length - 1)) {
    const summary = `Carries through ${to - from} of t's cells into the next.`;
    kernel.tile(`${mode}Chain${to - from}`, summary, { t: columns.slice(from, to + 1) }, ({ t }) => {
      for (let i = 0; i < t.length - 1; i++) t.add(i + 1, takeCarry(kernel, t, i, mode));
    });
  }
}

/** `carryChain` with non-negative digits, for cells below 2^30 but for the last. Doubles do this in 32-bit integers. */
export function digitChain(kernel: Kernel, columns: Row): void {
  if (kernel.plan.target.name !== "double") {
    carryChain(kernel, columns, "floor");
    return;
  }
  for (const [from, to] of kernel.blocks(columns.length - 1, 2)) {
    const summary = `Carries through ${to - from} of t's cells into the next, as 32-bit integers.`;
    kernel.tile(`digitChain${to - from}`, summary, { t: columns.slice(from, to + 1) }, ({ t }) => {
      let carried = Value.of(0);
      for (let i = 0; i < t.length - 1; i++) {
        const whole = t.get(i).narrowed().plus(carried).narrowed().named(t.nameOf(i, "Bits"));
        const { low, carry } = split(kernel, whole, t.nameOf(i, "High"), "floor");
        t.set(i, low.named(t.nameOf(i, "Digit")));
        carried = carry;
      }
      t.add(t.length - 1, carried);
    });
  }
}

/** Carries once from every cell but the last, all at the same time. That is enough when the carries are small. */
export function carryOnce(kernel: Kernel, columns: Row): void {
  for (const [from, to] of kernel.blocks(columns.length - 1)) {
    const summary = `Carries once from ${to - from} of t's cells.`;
    kernel.tile(`carryOnce${to - from}`, summary, { t: columns.slice(from, to + 1) }, ({ t }) => {
      const carries = t.indices().map((i) => (i < t.length - 1 ? takeCarry(kernel, t, i) : Value.of(0)));
      for (let i = 1; i < t.length; i++) t.add(i, carries[i - 1] as Value);
    });
  }
}

/**
 * The length of the chains in which `count` cells are carried. Short chains overlap, and each costs one more carry.
 * A long single function has enough other work to hide the wait for one chain, unless all its carries come last.
 */
function chainLength({ plan }: Kernel, count: number): number {
  const long = plan.tile === undefined && count > 12;
  const most = !long ? 5 : plan.reductions.includes("solinas") ? 11 : count;
  return Math.ceil(count / Math.ceil(count / most));
}

/** Carries until every cell but the last is within the bound of a limb. */
export function carry(kernel: Kernel, columns: Row): void {
  const { limbBits, bounds, target } = kernel.plan;
  const radix = powerOfTwo(limbBits);
  const slack = bounds.Element.limb - kernel.digitBound;
  const largest = columns.slice(0, columns.length - 1).largestBound();
  if (largest <= bounds.Element.limb) return;
  // Bounds below the target's own digits ask for balanced ones.
  if (slack < 0) carryChain(kernel, columns, "round");
  else if (largest / radix + 1 <= slack) carryOnce(kernel, columns);
  else if (target.carry === "round" && largest / radix / radix + 2 <= slack) carryInShortChains(kernel, columns);
  else carryChain(kernel, columns);
}

/** Runs short chains side by side, then carries once more from each cell where two of them meet. */
function carryInShortChains(kernel: Kernel, columns: Row): void {
  for (const [from, to] of kernel.blocks(columns.length - 1, 2)) {
    const summary = `Carries through ${to - from} of t's cells into the next, in short chains.`;
    kernel.tile(`carry${to - from}`, summary, { t: columns.slice(from, to + 1) }, ({ t }) => {
      const last = t.length - 1;
      const length = chainLength(kernel, last);
      const joints = new Map<number, Value>();
      for (let i = 0; i < last; i++) {
        kernel.landmark(`Column ${t.offset + i}`);
        const carried = takeCarry(kernel, t, i);
        if ((i + 1) % length === 0 && i + 2 < last) joints.set(i + 1, carried);
        else t.add(i + 1, carried);
      }
      if (joints.size > 0) kernel.landmark("Join the chains of carries");
      for (const [i, carried] of joints) {
        t.add(i, carried);
        t.add(i + 1, takeCarry(kernel, t, i));
      }
    });
  }
}

/** Carries the columns from `from` on into digits, running into spare columns as needed, and returns all that are in use. */
export function carryOut(kernel: Kernel, columns: Row, from: number): Row {
  const limit = 2 * kernel.plan.bounds.Element.limb;
  let length = columns.trimmed().length;
  const radix = powerOfTwo(kernel.plan.limbBits);
  let top = 0;
  for (let i = from; i < length; i++) top = top / radix + columns.bound(i);
  for (; top > limit && length < columns.length; top /= radix) length++;
  carry(kernel, columns.slice(from, length));
  return columns.slice(0, length);
}

/** Replaces one cell by its digit and drops the carry, which takes the whole value modulo a power of b. */
export function dropCarry(kernel: Kernel, cell: Row, mode: Mode): void {
  kernel.tile(`${mode}Wrap`, "Keeps the low digit of t[0].", { t: cell }, ({ t }) => {
    takeCarry(kernel, t, 0, mode);
  });
}
