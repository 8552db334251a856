/** The methods of arrays, as loops that need no length at build time. */
import { countUp, repeat } from "../flow/loops.js";
import { branch, either, newTarget, past, region } from "../flow/paths.js";
import { Gone, raiseBuiltIn, raiseIf } from "../flow/throws.js";
import type { Machine } from "../machine.js";
import type { Reason } from "../refusal.js";
import { call } from "../syntax/calls.js";
import { operate, selectInt, toInt } from "../values/integers.js";
import { innerOf, present } from "../values/maybe.js";
import { readMember, writeMember } from "../values/members.js";
import { binary, negation, type Truth, toNumber, truth } from "../values/operators.js";
import { is, isBigInt, isList, type Value } from "../values/value.js";
import { checkChangeable, entryOrNothing, nothingYet, resize } from "./access.js";
import { readEntry, writeEntry } from "./entries.js";
import { allowHoles } from "./forms.js";
import { allocate, asStored, generate, isSequence, type Sequence, stockHere, typeOfSequence } from "./making.js";
import type { Stock, StoredArray } from "./stock.js";

/** One array, and the arithmetic on its indexes. */
export class Walk {
  readonly machine: Machine;
  readonly source: Sequence;

  constructor(machine: Machine, source: Sequence) {
    this.machine = machine;
    this.source = source;
  }

  get length(): Value {
    return readMember(this.machine, this.source, "length");
  }

  /** For a method that changes the length. */
  get stored(): StoredArray {
    const { machine, source } = this;
    return is(source, "array") ? source : asStored(machine, source, stockHere(machine, typeOfSequence(source)));
  }

  op(left: Value, operator: string, right: Value): Value {
    return binary(this.machine, operator, left, right);
  }

  /** The index is in range. */
  at(index: Value): Value {
    const { machine, source } = this;
    return is(source, "array")
      ? readEntry(machine, source, toInt(machine, index as number))
      : readMember(machine, source, index);
  }

  /** The same, for a method that would pass over a gap. There it throws. */
  item(index: Value): Value {
    const { machine, source } = this;
    const value = this.at(index);
    const mayBeGap = is(source, "array") && source.stock.root.hasHoles && is(value, "maybe");
    if (!mayBeGap || value.absent === null) return value;
    const gap = (): never => raiseBuiltIn(machine, "RangeError", "this array has a gap, or an entry that is undefined");
    return either(machine, { kind: "boolean", node: value.present }, () => value.value, gap);
  }

  put(index: Value, value: Value): void {
    const { machine, source } = this;
    if (is(source, "array")) checkChangeable(machine, source);
    if (is(source, "array")) writeEntry(machine, source, toInt(machine, index as number), value);
    else writeMember(machine, source, index, value);
  }

  callOn(callback: Value, index: Value, item = this.item(index)): Value {
    return call(this.machine, callback, [item, index, this.source]);
  }

  least(a: Value, b: Value, isMost = false): Value {
    if (typeof a === "number" && typeof b === "number") return isMost ? Math.max(a, b) : Math.min(a, b);
    const [x, y] = [toInt(this.machine, a as number), toInt(this.machine, b as number)];
    const isLess = operate(this.machine, "<", x, y);
    return {
      kind: "number",
      node: isMost ? selectInt(this.machine, isLess, x, y) : selectInt(this.machine, isLess, y, x),
    };
  }

  /** A position that may count from the end. */
  fromEitherEnd(given: Value): Value {
    if (isBigInt(innerOf(given)))
      this.machine.refuse("a position cannot be a bigint: JavaScript throws a TypeError.", "Write Number(x).");
    const index = toNumber(this.machine, given);
    if (typeof index === "number" && index >= 0) return Math.min(Math.trunc(index), 2 ** 30);
    return this.op(index, "+", this.op(this.length, "&", this.op(index, ">>", 31)));
  }

  /** The first index and the count that `slice(start, end)` covers. */
  span(start: Value, end: Value): [Value, Value] {
    const clamped = (given: Value): Value => this.least(this.least(this.fromEitherEnd(given), 0, true), this.length);
    const [first, last] = [start === undefined ? 0 : clamped(start), end === undefined ? this.length : clamped(end)];
    return [first, first === 0 ? last : this.least(this.op(last, "-", first), 0, true)];
  }

  make(length: Value, entry: (index: Value) => Value): StoredArray {
    return generate(this.machine, stockHere(this.machine, typeOfSequence(this.source)), length, entry);
  }

  /** What `found` gives for the first index whose test holds. */
  search(test: (index: Value) => Truth, found: (index: Value) => Value, otherwise: Value): Value {
    const { machine, length } = this;
    const target = newTarget(machine);
    const visit = (index: Value): ReturnType<typeof branch> => {
      const [holds, end] = [test(index), newTarget(machine)];
      return past(
        branch(
          machine,
          holds,
          end,
          () => ({ target, value: found(index) }),
          () => undefined,
        ),
        end,
      );
    };
    const outcome = region(
      machine,
      target,
      () => countUp(machine, 0, () => length, visit) ?? { target, value: otherwise },
    );
    if (outcome === "gone") throw new Gone();
    return machine.known(outcome?.value);
  }
}

/** A copy has the gaps of its source. */
function passGapsOn(machine: Machine, source: Sequence, copy: Stock): void {
  if (is(source, "array") && source.stock.root.hasHoles) allowHoles(machine, copy);
}

function append(machine: Machine, array: StoredArray, value: Value): void {
  const walk = new Walk(machine, array);
  const { length } = walk;
  resize(machine, array, walk.op(length, "+", 1));
  writeEntry(machine, array, toInt(machine, length as number), value, true);
}

/** Appends an array's entries, or anything else itself. */
function appendFlat(machine: Machine, array: StoredArray, part: Value): void {
  const value = is(part, "maybe") && isSequence(part.value) ? present(machine, part) : part;
  if (isSequence(value) && typeOfSequence(value) === "Array") appendAll(machine, array, value);
  else append(machine, array, value);
}

function appendAll(machine: Machine, array: StoredArray, source: Sequence): void {
  const walk = new Walk(machine, source);
  passGapsOn(machine, source, array.stock);
  repeat(machine, 0, walk.length, (index) => append(machine, array, walk.at(index)));
}

function collected(machine: Machine, fill: (array: StoredArray) => void): StoredArray {
  const array = allocate(machine, stockHere(machine), 0);
  fill(array);
  return array;
}

function removed(walk: Walk, take: (last: Value) => Value): Value {
  const { machine, stored, length } = walk;
  if (!stored.stock.root.form) return nothingYet(machine, stored);
  const remove = (): Value => {
    const last = walk.op(length, "-", 1);
    const value = take(last);
    resize(machine, stored, last);
    return value;
  };
  return either(machine, walk.op(length, "===", 0) as Truth, () => undefined, remove);
}

function sameAs(walk: Walk, wanted: Value): (index: Value) => Truth {
  return (index) => walk.op(walk.at(index), "===", wanted) as Truth;
}

function passes(walk: Walk, callback: Value, skipsGaps: boolean): (index: Value) => Truth {
  return (index) => truth(walk.machine, walk.callOn(callback, index, skipsGaps ? walk.item(index) : walk.at(index)));
}

function slice(walk: Walk, [start, end]: readonly Value[]): StoredArray {
  const [first, count] = walk.span(start, end);
  passGapsOn(walk.machine, walk.source, stockHere(walk.machine));
  return walk.make(count, (index) => walk.at(first === 0 ? index : walk.op(first, "+", index)));
}

const SHARED: Reason = {
  problem: "`subarray` shares its entries with another array, and one of the two may change.",
  hint: "If neither needs to see the other's changes, write `slice`. Otherwise pass the array and an offset.",
};

export const LOOPS: Readonly<Record<string, (walk: Walk, args: readonly Value[]) => Value>> = {
  at: (walk, [index = 0]) => entryOrNothing(walk.machine, walk.source, walk.fromEitherEnd(index) as number),
  concat: ({ machine, source }, args) =>
    collected(machine, (array) => {
      for (const part of [source, ...args]) appendFlat(machine, array, part);
    }),
  every: (walk, [callback]) =>
    walk.search(
      (index) => negation(walk.machine, passes(walk, callback, true)(index)),
      () => false,
      true,
    ),
  fill(walk, [value, start, end]) {
    const [first, count] = walk.span(start, end);
    repeat(walk.machine, 0, count, (index) => walk.put(first === 0 ? index : walk.op(first, "+", index), value));
    return walk.source;
  },
  filter(walk, [callback]) {
    const { machine } = walk;
    const kept = collected(machine, (array) =>
      repeat(machine, 0, walk.length, (index) => {
        const item = walk.item(index);
        either(
          machine,
          truth(machine, walk.callOn(callback, index, item)),
          () => void append(machine, array, item),
          () => undefined,
        );
      }),
    );
    const copy = new Walk(machine, kept);
    return typeOfSequence(walk.source) === "Array" ? kept : walk.make(copy.length, (index) => copy.at(index));
  },
  find: (walk, [callback]) => walk.search(passes(walk, callback, false), (index) => walk.at(index), undefined),
  findIndex: (walk, [callback]) => walk.search(passes(walk, callback, false), (index) => index, -1),
  flat(walk, [depth = 1]) {
    const { machine } = walk;
    if (depth !== 1) machine.refuse("`flat` takes no depth here.", "Write .flat().flat().");
    return collected(machine, (array) =>
      repeat(machine, 0, walk.length, (index) => appendFlat(machine, array, walk.item(index))),
    );
  },
  flatMap: (walk, [callback]) =>
    collected(walk.machine, (array) =>
      repeat(walk.machine, 0, walk.length, (index) => appendFlat(walk.machine, array, walk.callOn(callback, index))),
    ),
  includes: (walk, [wanted]) => walk.search(sameAs(walk, wanted), () => true, false),
  indexOf: (walk, [wanted]) => walk.search(sameAs(walk, wanted), (index) => index, -1),
  map: (walk, [callback]) => walk.make(walk.length, (index) => walk.callOn(callback, index)),
  pop: (walk) => removed(walk, (last) => walk.at(last)),
  push(walk, args) {
    for (const item of args) append(walk.machine, walk.stored, item);
    return walk.length;
  },
  reverse(walk) {
    const { length } = walk;
    repeat(walk.machine, 0, walk.op(length, ">>", 1), (index) => {
      const other = walk.op(walk.op(length, "-", 1), "-", index);
      const [a, b] = [walk.at(index), walk.at(other)];
      walk.put(index, b);
      walk.put(other, a);
    });
    return walk.source;
  },
  set(walk, [given, offset = 0]) {
    const { machine } = walk;
    if (!isSequence(given)) return machine.refuse("`set` takes an array.", "Assign the entries in a loop.");
    // The two may be one array.
    const from = new Walk(machine, isList(given) ? given : slice(new Walk(machine, given), []));
    const overruns = walk.op(walk.op(from.length, "+", offset), ">", walk.length) as Truth;
    raiseIf(machine, overruns, "RangeError", "offset is out of bounds");
    repeat(machine, 0, from.length, (index) => walk.put(walk.op(index, "+", offset), from.at(index)));
    return undefined;
  },
  shift: (walk) =>
    removed(walk, (last) => {
      const first = walk.at(0);
      repeat(walk.machine, 0, last, (index) => walk.put(index, walk.at(walk.op(index, "+", 1))));
      return first;
    }),
  slice,
  some: (walk, [callback]) => walk.search(passes(walk, callback, true), () => true, false),
  subarray(walk, args) {
    const { machine, source } = walk;
    // A copy is as good as a view where neither can change.
    if (!is(source, "bytes")) machine.refuse(SHARED.problem, SHARED.hint);
    return { ...slice(walk, args), frozen: SHARED };
  },
  toReversed: (walk) => walk.make(walk.length, (index) => walk.at(walk.op(walk.op(walk.length, "-", 1), "-", index))),
  unshift(walk, args) {
    const { machine, stored, length } = walk;
    resize(machine, stored, walk.op(length, "+", args.length));
    for (const [index, item] of args.entries()) walk.put(walk.op(length, "+", index), item);
    repeat(machine, 0, length, (step) => {
      const index = walk.op(walk.op(length, "-", 1), "-", step);
      walk.put(walk.op(index, "+", args.length), walk.at(index));
    });
    for (const [index, item] of args.entries()) walk.put(index, item);
    return walk.length;
  },
};
