/**
 * JavaScript's built-ins, as mirrors of the generator's own. Their fields and prototypes are read from those. A call
 * is never handed over, unless `pure.ts` lists the function: so `Function`, `eval` and their like do nothing here.
 */
import { runInNewContext } from "node:vm";
import type { Machine } from "../machine.js";
import type { Binding } from "../syntax/scope.js";
import { onEach } from "../values/maybe.js";
import type { Property } from "../values/properties.js";
import { HIDDEN, READ_ONLY } from "../values/structure.js";
import { arrayTypeOf } from "../values/types.js";
import { type Constant, describe, INTERNAL, is, type Native, type SymbolValue, type Value } from "../values/value.js";
import { callBuiltIn, constructBuiltIn } from "./dispatch.js";
import { HELPERS } from "./helpers.js";

interface Catalogue {
  readonly roots: ReadonlyMap<string, unknown>;
  readonly names: Map<object, string>;
}

/** Stands for the global object, of which only the language's own part can be seen. */
const GLOBAL: Record<string, unknown> = {};
const mirrors = new WeakMap<object, Native>();
let catalogue: Catalogue | undefined;

function isObject(value: unknown): value is object {
  return Object(value) === value;
}

/** Names each built-in by its shortest path. */
function catalogued(): Catalogue {
  if (catalogue) return catalogue;
  const own: string[] = runInNewContext("Object.getOwnPropertyNames(globalThis)");
  for (const name of [...own, "atob", "btoa"]) GLOBAL[name] = Reflect.get(globalThis, name);
  GLOBAL.globalThis = GLOBAL;
  const roots = new Map([...Object.entries(GLOBAL), ["TypedArray", Object.getPrototypeOf(Uint8Array)]]);
  const names = new Map<object, string>();
  for (const [name, value] of roots) if (isObject(value)) names.set(value, name);
  for (const [host, name] of names) {
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(host)))
      if (isObject(value) && !names.has(value)) names.set(value, `${name}.${key}`);
  }
  catalogue = { roots, names };
  return catalogue;
}

function hostAt(path: string): unknown {
  const [root = "", ...keys] = path.split(".");
  let host = catalogued().roots.get(root);
  for (const key of keys) {
    while (isObject(host) && !Object.hasOwn(host, key)) host = Object.getPrototypeOf(host);
    host = isObject(host) ? Object.getOwnPropertyDescriptor(host, key)?.value : undefined;
  }
  return host;
}

/** What cannot be looked into. `what` is a noun phrase. */
export function opaque(what: string, isFunction: boolean): Native {
  const call = (machine: Machine): never =>
    machine.refuse(`${what} cannot be used in a formula.`, "Use it outside the formula.");
  return { kind: "native", name: what, isOpaque: true, ...(isFunction && { call, construct: call }) };
}

/** Libraries ask this of anything that they are given. No other value than these can be one. */
const IS_BUFFER: Native = {
  kind: "native",
  name: "Buffer.isBuffer",
  call: (machine, [value]) =>
    onEach(machine, value, (one) => {
      if (arrayTypeOf(one) !== "Uint8Array" && !(is(one, "native") && one.isOpaque)) return false;
      return machine.refuse(
        `whether ${describe(one)} is a \`Buffer\` is not known at build time.`,
        "Call the code behind this test, or pass a bigint.",
      );
    }),
};

/** The built-in with this path, such as "Math.floor", or the one that mirrors this object of the generator's engine. */
export function intrinsic(which: string | object): Native {
  if (which === IS_BUFFER.name) return IS_BUFFER;
  const helper = HELPERS.find(({ name }) => which === `limbsmith/formula.${name}`);
  const host = typeof which === "string" ? hostAt(which) : which;
  if (!isObject(host)) return helper ?? opaque(`\`${which}\``, !/\.prototype$|^[a-z]+$/.test(String(which)));
  const known = mirrors.get(host);
  if (known) return known;
  const name = catalogued().names.get(host) ?? (typeof host === "function" ? host.name : "a built-in object");
  const native: Native = {
    kind: "native",
    name,
    host,
    ...(typeof host === "function" && {
      call: (machine, args, self) => callBuiltIn(machine, native, args, self),
      construct: (machine, args, newTarget) => constructBuiltIn(machine, native, args, newTarget ?? native),
    }),
  };
  mirrors.set(host, native);
  return native;
}

/** A top level that ran by the rules of module format 2 holds that format's own, smaller built-ins. */
export function mirrored(native: Native): Native {
  return native.host || native.isOpaque || !isObject(hostAt(native.name)) ? native : intrinsic(native.name);
}

export function wellKnown(symbol: symbol): SymbolValue {
  return { kind: "symbol", key: `${INTERNAL}${symbol.description}` };
}

function mirror(value: unknown): Value {
  if (typeof value === "symbol") return wellKnown(value);
  return isObject(value) ? intrinsic(value) : (value as Constant);
}

const bindings = new Map<string, Binding>();

export function globalNamed(name: string): Binding | undefined {
  if (!bindings.has(name) && catalogued() && Object.hasOwn(GLOBAL, name))
    bindings.set(name, { cell: { value: mirror(GLOBAL[name]), born: 0, name }, isConstant: true });
  return bindings.get(name);
}

export function hostProperty(machine: Machine, { host, name, isOpaque }: Native, key: string): Property | undefined {
  const test = name === "`Buffer`" && ["isBuffer", wellKnown(Symbol.hasInstance).key].includes(key);
  if (test) return { value: IS_BUFFER, flags: HIDDEN };
  if (isOpaque) machine.refuse(`${name} cannot be used in a formula.`, "Use it outside the formula.");
  const symbol = key.startsWith(INTERNAL) && hostAt(key.slice(1));
  const found = host && Object.getOwnPropertyDescriptor(host, typeof symbol === "symbol" ? symbol : key);
  // A bound function has a name and a length of its own, and the global object has whatever its host gives it.
  if (!found && (host ? host === GLOBAL && !key.startsWith(INTERNAL) : key === "name" || key === "length"))
    machine.refuse(
      `\`${key}\` of \`${name}\` cannot be used in a formula.`,
      "Read it outside the function, and pass it in.",
    );
  if (!found) return undefined;
  const value: Value =
    "value" in found ? mirror(found.value) : { kind: "accessor", get: mirror(found.get), set: mirror(found.set) };
  return { value, flags: HIDDEN | (found.writable ? 0 : READ_ONLY) };
}
