/**
 * `Map` and `Set` for keys that are known only at run time. They are written in JavaScript over arrays, and read like
 * the source's own code. Finding a key takes linear time.
 */
import { ts } from "ts-morph";
import { type Lessons, Restart } from "../lessons.js";
import type { Machine } from "../machine.js";
import { construct } from "../syntax/construct.js";
import { evaluate } from "../syntax/expressions.js";
import { Scope } from "../syntax/scope.js";
import { getProperty } from "../values/properties.js";
import type { Value } from "../values/value.js";

const SOURCE = `(() => {
  class ListedSet {
    #keys = [];
    constructor(keys) { if (keys) for (const key of keys) this.add(key); }
    get size() { return this.#keys.length; }
    has(key) { return this.#keys.includes(key); }
    add(key) { if (!this.has(key)) this.#keys.push(key); return this; }
  }
  class ListedMap {
    #keys = [];
    #values = [];
    constructor(entries) { if (entries) for (const entry of entries) this.set(entry[0], entry[1]); }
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
})()`;

/** The places, by the machine's calls and site, whose collections have such keys. */
const listed = new WeakMap<Lessons, Set<string>>();

export function isListed({ lessons }: Machine, place: string): boolean {
  return listed.get(lessons)?.has(place) ?? false;
}

export function listFromNowOn({ lessons }: Machine, place: string): never {
  throw new Restart(() => listed.set(lessons, new Set(listed.get(lessons)).add(place)));
}

let tree: ts.SourceFile | undefined;

export function newListed(machine: Machine, type: string, args: readonly Value[]): Value {
  tree ??= ts.createSourceFile("built-in-collections.mjs", SOURCE, ts.ScriptTarget.Latest, true);
  const classes = evaluate(new Scope(machine), (tree.statements[0] as ts.ExpressionStatement).expression);
  return construct(machine, getProperty(machine, classes, type), args);
}
