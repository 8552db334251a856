import type { Failure } from "../protocol.js";

/** Reads the variable with an index, or sets it to a token. */
export type Access = (index: number, token?: object) => unknown;

type Methods = Readonly<Record<string, Access>>;
/** For each private name, a function that gives false for an object without it, and otherwise its value in an array. */
type Privates = Readonly<Record<string, (object: object) => false | unknown[]>>;
type Comparison = (a: number, b: number) => boolean;

/** The `$$recorder` of instrumented code, and what it has seen. */
export interface Recorder extends Record<"lt" | "le" | "gt" | "ge", Comparison> {
  /** The site of the top-level statement that is running. */
  at: number | undefined;
  /** The first failure that no `catch` may hide. */
  failure: Failure | undefined;
  /** The errors that the sandbox itself has thrown, each with what it stands for, and its notes. */
  readonly thrown: Map<unknown, Failure>;
  readonly functions: WeakMap<object, { readonly site: number; readonly access: Access; readonly home?: object }>;
  readonly classes: { readonly owner: object; readonly privates: Privates }[];
  readonly bound: WeakMap<object, { readonly target: unknown; readonly self: unknown; readonly args: unknown[] }>;
  /** What cannot be copied, with a noun phrase for it. */
  readonly opaque: WeakMap<object, string>;
  /** Their getters stand for the exports of a module. */
  readonly namespaces: WeakSet<object>;
  function(site: number, made: object, access: Access, name?: string): object;
  methods(home: object, methods: Methods): object;
  class(site: number, made: { prototype: object }, access: Access, methods: Methods, privates: Privates): void;
  forbid(what: string): never;
  /** Records a use of what the sandbox lacks, and lets the program go on. */
  note(cause: "placed" | "unset", what: string): void;
  /** `typeof process` in a package, which denies that there is one unless the name is the package's own. */
  typeOf(value: unknown): string;
}

export function makeRecorder(): Recorder {
  const { apply, construct, defineProperty, getOwnPropertyDescriptor, ownKeys } = Reflect;
  const { bind, toString: textOf } = Function.prototype;
  const functions: Recorder["functions"] = new WeakMap();
  const areMixedNegatives = (a: unknown, b: unknown): boolean =>
    (typeof a === "bigint" ? typeof b === "number" : typeof a === "number" && typeof b === "bigint") &&
    (a as number) < 0 &&
    (b as number) < 0;
  const recorder: Recorder = {
    at: undefined,
    failure: undefined,
    thrown: new Map(),
    functions,
    classes: [],
    bound: new WeakMap(),
    opaque: new WeakMap(),
    namespaces: new WeakSet(),
    lt: (a, b) => (typeof a !== typeof b && areMixedNegatives(a, b) ? -a > -b : a < b),
    le: (a, b) => (typeof a !== typeof b && areMixedNegatives(a, b) ? -a >= -b : a <= b),
    gt: (a, b) => (typeof a !== typeof b && areMixedNegatives(a, b) ? -a < -b : a > b),
    ge: (a, b) => (typeof a !== typeof b && areMixedNegatives(a, b) ? -a <= -b : a >= b),
    function(site, made, access, name) {
      functions.set(made, { site, access });
      if (name) defineProperty(made, "name", { value: name });
      return made;
    },
    methods(home, methods) {
      for (const key of ownKeys(home)) {
        const { value, get, set } = getOwnPropertyDescriptor(home, key) as PropertyDescriptor;
        for (const method of [value, get, set]) {
          if (typeof method !== "function" || functions.has(method)) continue;
          const site = /"@(\d+)";\s*\}$/.exec(apply(textOf, method, []).slice(-200))?.[1] ?? "";
          const access = methods[site];
          if (access) functions.set(method, { site: Number(site), access, home });
        }
      }
      return home;
    },
    class(site, made, access, methods, privates) {
      functions.set(made, { site, access });
      recorder.methods(made, methods);
      recorder.methods(made.prototype, methods);
      if (ownKeys(privates).length > 0) recorder.classes.push({ owner: made, privates });
    },
    note(cause, what) {
      recorder.thrown.set(`${recorder.at} ${what}`, { cause, detail: what, site: recorder.at });
    },
    typeOf: (value) => (recorder.opaque.get(value as object) === "`node:process`" ? "undefined" : typeof value),
    forbid(what) {
      const error = new Error(`${what} is not available`);
      recorder.thrown.set(error, { cause: "forbidden", detail: what, site: recorder.at });
      throw error;
    },
  };
  Function.prototype.bind = function (this: () => unknown, self: unknown, ...args: unknown[]): unknown {
    const made = apply(bind, this, [self, ...args]);
    recorder.bound.set(made, { target: this, self, args });
    return made;
  };
  const { revocable } = Proxy;
  const hidden = <T extends object>(proxy: T): T => {
    recorder.opaque.set(proxy, "a proxy");
    return proxy;
  };
  Proxy.revocable = (target, handler) => {
    const made = revocable(target, handler);
    hidden(made.proxy);
    return made;
  };
  globalThis.Proxy = new Proxy(Proxy, { construct: (target, args) => hidden(construct(target, args)) });
  return recorder;
}
