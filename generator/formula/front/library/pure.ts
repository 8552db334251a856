/** Any pure built-in on constants: the generator's own engine runs it, on copies of the arguments. */
import { createContext, runInContext } from "node:vm";
import { range } from "../../../ir/at.js";
import type { Machine } from "../machine.js";
import { toText } from "../values/coercion.js";
import { orRefusal, sized } from "../values/constants.js";
import { knownLength, newAggregate, newList, peek } from "../values/heap.js";
import { isArgument, ownProperty } from "../values/properties.js";
import { HIDDEN, newObject, type Structure, structure, structureOf } from "../values/structure.js";
import { type Aggregate, type Constant, INTERNAL, is, isConstant, type Native, type Value } from "../values/value.js";
import type { BuiltIns } from "./dispatch.js";
import { intrinsic } from "./intrinsics.js";
import { listedKeys } from "./objects.js";

const PURE =
  /^(?:(?:Math|JSON|BigInt|Number|Boolean|String)(?:\..+)?|RegExp\.prototype\.(?:test|exec)|parse(?:Int|Float)|is(?:NaN|Finite)|atob|btoa|(?:en|de)codeURI(?:Component)?)$/;
const IMPURE = /random|locale|matchAll/i;

/** These take time or memory in proportion to a number that they are given. */
const GROWS = /\.(repeat|padStart|padEnd|asIntN|asUintN)$/;
const MATCHES = /^RegExp|\.(match|search|replace|replaceAll|split)$/;
const MATCH_MILLISECONDS = 2000;

const PATTERN = `${INTERNAL}pattern`;
const NOT_CONSTANT = Symbol("not constant");

export function regExpStructure(machine: Machine): Structure {
  const fields = [PATTERN, "source", "flags"].map((key) => [key, HIDDEN] as const);
  return structure(machine, intrinsic(RegExp.prototype), new Map(fields));
}

/** It has no `lastIndex`, so what needs one is refused. */
export function newRegExp(machine: Machine, pattern: string, given: string): Aggregate {
  const { source, flags } = orRefusal(machine, () => new RegExp(pattern, given));
  return newObject(machine, regExpStructure(machine), [true, source, flags]);
}

export function regExpBuiltIns(): BuiltIns {
  const make = (machine: Machine, [pattern = "", flags = ""]: readonly Value[]): Value => {
    const text = toText(machine, flags);
    if (typeof pattern === "string" && typeof text === "string") return newRegExp(machine, pattern, text);
    return machine.refuse("a regular expression needs a string that is known at build time.", "Write a literal.");
  };
  return { RegExp: make, "new RegExp": make };
}

function toHost(machine: Machine, value: Value): unknown {
  if (isConstant(value)) return value;
  const inner = (item: Value): unknown => machine.nested(machine.now.site, () => toHost(machine, item));
  if (is(value, "list")) {
    const items = range(knownLength(machine, value)).map((index) => inner(peek(machine, value, index)));
    return items.includes(NOT_CONSTANT) ? NOT_CONSTANT : items;
  }
  if (!is(value, "object") || isArgument(value)) return NOT_CONSTANT;
  if (ownProperty(machine, value, PATTERN))
    return new RegExp(peek(machine, value, "source") as string, peek(machine, value, "flags") as string);
  if (!structureOf(machine, value).isPlain) return NOT_CONSTANT;
  const entries = listedKeys(machine, value).map((key) => [key, inner(peek(machine, value, key))] as const);
  return entries.some(([, item]) => item === NOT_CONSTANT) ? NOT_CONSTANT : Object.fromEntries(entries);
}

function fromHost(machine: Machine, data: unknown): Value {
  if (typeof data !== "object" || data === null) return sized(machine, data as Constant);
  const inner = (item: unknown): Value => machine.nested(machine.now.site, () => fromHost(machine, item));
  if (!Array.isArray(data)) {
    const entries = Object.entries(data).filter(([key]) => !key.startsWith(INTERNAL));
    return newAggregate(
      machine,
      "object",
      entries.map(([key, item]) => [key, inner(item)]),
    );
  }
  return newList(machine, data.map(inner));
}

let clockContext: object | undefined;

/** A regular expression can take exponential time. */
function withTimeLimit(run: () => unknown): unknown {
  clockContext ??= createContext({});
  return runInContext("run()", Object.assign(clockContext, { run }), { timeout: MATCH_MILLISECONDS });
}

/** Gives nothing if the function is not pure, or if something that it is given is not constant. */
export function callPure(
  machine: Machine,
  { name, host }: Native,
  args: readonly Value[],
  self: Value,
): { readonly value: Value } | undefined {
  if (!PURE.test(name) || IMPURE.test(name)) return undefined;
  const all = [self, ...args].map((value) => toHost(machine, value));
  if (all.includes(NOT_CONSTANT)) return undefined;
  const [receiver, ...rest] = all;
  const keepsIndex = (one: unknown) => one instanceof RegExp && (one.sticky || (one.global && one === receiver));
  if (all.some(keepsIndex)) return undefined;
  if (GROWS.test(name)) machine.spend(Math.max(Number(rest[0]) || 0, 0) / 8);
  const run = (): unknown => Reflect.apply(host as () => unknown, receiver, rest);
  const mayHang = MATCHES.test(name) && (all.some((one) => one instanceof RegExp) || /match|search/.test(name));
  if (mayHang) machine.spend(1000);
  return { value: fromHost(machine, orRefusal(machine, mayHang ? () => withTimeLimit(run) : run)) };
}
