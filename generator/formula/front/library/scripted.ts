/** Built-ins that are written in JavaScript, and read like the source's own code. They serve run-time arguments. */
import { ts } from "ts-morph";
import type { Machine } from "../machine.js";
import { BUILT_IN_FILES } from "../refusal.js";
import { call } from "../syntax/calls.js";
import { evaluate } from "../syntax/expressions.js";
import { Scope } from "../syntax/scope.js";
import type { Value } from "../values/value.js";

/** Finding a key takes linear time. */
const COLLECTIONS = `() => {
  class ListedSet {
    #keys = [];
    constructor(keys) { for (const key of keys ?? []) this.add(key); }
    get size() { return this.#keys.length; }
    has(key) { return this.#keys.includes(key); }
    add(key) { if (!this.has(key)) this.#keys.push(key); return this; }
  }
  class ListedMap {
    #keys = [];
    #values = [];
    constructor(entries) {
      for (const entry of entries ?? []) {
        if (typeof entry !== "object") throw new TypeError("an entry of a map must be an object");
        this.set(entry[0], entry[1]);
      }
    }
    get size() { return this.#keys.length; }
    has(key) { return this.#keys.includes(key); }
    get(key) { const at = this.#keys.indexOf(key); return at < 0 ? undefined : this.#values[at]; }
    set(key, value) {
      const at = this.#keys.indexOf(key);
      if (at < 0) { this.#keys.push(key); this.#values.push(value); } else this.#values[at] = value;
      return this;
    }
  }
  Object.setPrototypeOf(ListedSet.prototype, Set.prototype).constructor = Set;
  Object.setPrototypeOf(ListedMap.prototype, Map.prototype).constructor = Map;
  return { Set: ListedSet, Map: ListedMap };
}`;

const NUMBERS = {
  clz32: `(x) => {
    let zeros = 32;
    for (const places of [16, 8, 4, 2, 1]) {
      const rest = x >>> places;
      [zeros, x] = rest === 0 ? [zeros, x | 0] : [zeros - places, rest];
    }
    return zeros - x;
  }`,
  imul: "(a, b) => Number(BigInt.asIntN(32, BigInt(a | 0) * BigInt(b | 0)))",
  sign: "(x) => Number(x > 0) - Number(x < 0)",
  floorOfRoot: `(x) => {
    let root = 0;
    for (let bit = 1 << 30; bit > 0; bit >>= 2) {
      const fits = x >= root + bit;
      x -= fits ? root + bit : 0;
      root = (root >> 1) + (fits ? bit : 0);
    }
    return root;
  }`,
  power: `(base, exponent) => {
    if (exponent < 0) throw new RangeError("a power with a negative exponent is no integer");
    let result = 1;
    for (let rest = exponent; rest > 0; rest >>= 1) {
      if (rest & 1) result *= base;
      if (rest > 1) base *= base;
    }
    return result;
  }`,
};

/** Each takes the array first. */
const ARRAYS = {
  findLast: `(array, test) => {
    for (let i = array.length - 1; i >= 0; i--) { const item = array[i]; if (test(item, i, array)) return item; }
  }`,
  findLastIndex: `(array, test) => {
    for (let i = array.length - 1; i >= 0; i--) if (test(array[i], i, array)) return i;
    return -1;
  }`,
  lastIndexOf: `(array, wanted, ...rest) => {
    const from = rest.length === 0 ? -1 : rest[0] ?? 0;
    for (let i = from < 0 ? array.length + from : Math.min(from, array.length - 1); i >= 0; i--)
      if (array[i] === wanted) return i;
    return -1;
  }`,
  sort: `(array, compare) => {
    const sorted = array.toSorted(compare);
    for (let i = 0; i < sorted.length; i++) array[i] = sorted[i];
    return array;
  }`,
  splice: `(array, ...args) => {
    const [taken, kept] = [args.length === 0 ? [] : array.slice(args[0]), array.toSpliced(...args)];
    const count = array.length + Math.max(args.length - 2, 0) - kept.length;
    while (array.length > 0) array.pop();
    for (const item of kept) array.push(item);
    return taken.slice(0, count);
  }`,
  toSorted: `(array, compare) => {
    let [from, to] = [array.map((item) => item), array.slice()];
    for (let width = 1; width < from.length; width *= 2) {
      for (let start = 0; start < from.length; start += 2 * width) {
        const [middle, end] = [Math.min(start + width, from.length), Math.min(start + 2 * width, from.length)];
        for (let [at, i, j] = [start, start, middle]; at < end; at++) {
          if (i === middle) to[at] = from[j++];
          else if (j === end) to[at] = from[i++];
          else if (+compare(from[j], from[i]) < 0) to[at] = from[j++];
          else to[at] = from[i++];
        }
      }
      [from, to] = [to, from];
    }
    return from;
  }`,
  toSpliced: `(array, ...args) => {
    const head = array.slice(0, args[0] ?? 0);
    const count = args.length === 1 ? array.length : Math.min(Math.max(args[1] ?? 0, 0), array.length);
    return head.concat(args.slice(2), array.slice(head.length + count));
  }`,
  with: `(array, index, item) => {
    if (index < -array.length || index >= array.length) throw new RangeError("Invalid index : " + index);
    const copy = array.slice();
    copy[index < 0 ? array.length + index : index] = item;
    return copy;
  }`,
};

export const SCRIPTED_METHODS: readonly string[] = Object.keys(ARRAYS);

const SCRIPTS: Readonly<Record<string, string>> = { ...NUMBERS, ...ARRAYS, collections: COLLECTIONS };
const trees = new Map<string, ts.SourceFile>();

export function callScripted(machine: Machine, name: string, args: readonly Value[]): Value {
  const tree =
    trees.get(name) ?? ts.createSourceFile(`built-in-${name}.mjs`, SCRIPTS[name] ?? "", ts.ScriptTarget.Latest, true);
  trees.set(name, tree);
  BUILT_IN_FILES.add(tree);
  return call(machine, evaluate(new Scope(machine), (tree.statements[0] as ts.ExpressionStatement).expression), args);
}
