import type { Services } from "../protocol.js";
import type { Recorder } from "./recorder.js";

export interface Platform {
  /** A stand-in that can be passed round and asked for members, and refuses to be called or turned into a value. */
  stub(name: string): object;
  /** An `import.meta`, from whose `url` `createRequire` makes this function. */
  meta(require: (specifier: string) => unknown): object;
  /** The stand-in for a module of Node's, with the members that are pure. */
  builtin(name: string): object;
}

/** Takes the clock and randomness away, adds the globals that libraries expect, and mends where QuickJS differs from V8. */
export function makePlatform(
  recorder: Recorder,
  services: Services,
  { globals, createHash }: { globals: Record<string, unknown>; createHash: unknown },
): Platform {
  const { forbid } = recorder;
  const stub = (name: string, members?: object): object => {
    const use = (): never => forbid(`\`${name}\``);
    const parts = new Map<string, object>();
    const proxy: object = new Proxy(members ?? class {}, {
      apply: use,
      construct: use,
      get(target, key) {
        if (key === Symbol.toPrimitive || key === Symbol.iterator || /process\.(?:env|argv)$/.test(name)) return use();
        if (typeof key === "symbol" || key === "then") return undefined;
        if (key === "prototype" || (members && Object.hasOwn(members, key))) return Reflect.get(target, key);
        if (key === "default") return proxy;
        if (!parts.has(key)) parts.set(key, stub(`${name}.${key}`));
        return parts.get(key);
      },
    });
    recorder.opaque.set(proxy, `\`${name}\``);
    return proxy;
  };

  const clock = (): never => forbid("the clock");
  Date.now = clock;
  const date = new Proxy(Date, {
    apply: clock,
    construct: (target, args, type) => (args.length === 0 ? clock() : Reflect.construct(target, args, type)),
  });
  Date.prototype.constructor = date;
  Math.random = () => forbid("`Math.random`");
  for (const { prototype } of [Number, BigInt, Date, Array, String]) {
    for (const key of Object.getOwnPropertyNames(prototype).filter((name) => /locale/i.test(name)))
      Object.assign(prototype, { [key]: () => forbid(`the locale, in \`${key}\``) });
  }
  // The last digit of these differs between engines.
  const inexact =
    "acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp expm1 hypot log log10 log1p log2 pow sin sinh tan tanh";
  for (const name of inexact.split(" ")) {
    const text = (x: number): string => (Object.is(x, -0) ? "-0" : String(+x));
    Object.assign(Math, { [name]: (...args: number[]) => Number(services.math(name, args.map(text))) });
  }
  const { asIntN } = BigInt;
  // QuickJS gives a negative value back as it is, if it has fewer bits.
  BigInt.asUintN = (bits, value) => {
    const signed = asIntN(bits, value);
    return signed < 0n ? signed + (1n << BigInt(Math.trunc(bits))) : signed;
  };

  const structuredClone = (root: unknown): unknown => {
    const copies = new Map<unknown, unknown>();
    const copy = (value: unknown): unknown => {
      if (Object(value) !== value || copies.has(value)) return copies.get(value) ?? value;
      const isPlain = Array.isArray(value) || Object.prototype.toString.call(value) === "[object Object]";
      if (!isPlain) throw new TypeError("structuredClone copies only arrays and plain objects here");
      const made = Array.isArray(value) ? new Array(value.length) : {};
      copies.set(value, made);
      return Object.assign(
        made,
        Object.fromEntries(Object.entries(value as object).map(([key, part]) => [key, copy(part)])),
      );
    };
    return copy(root);
  };
  const silent = ["assert", "debug", "error", "info", "log", "table", "time", "timeEnd", "trace", "warn"];
  Object.assign(globalThis, globals, {
    Date: date,
    global: globalThis,
    console: Object.fromEntries(silent.map((name) => [name, () => {}])),
    queueMicrotask: (task: () => void) => void Promise.resolve().then(task),
    structuredClone,
    crypto: stub("crypto", {}),
    performance: stub("performance", {}),
    ...Object.fromEntries(["fetch", "setTimeout", "setInterval", "setImmediate"].map((name) => [name, stub(name)])),
  });
  for (const name of ["WeakRef", "FinalizationRegistry", "SharedArrayBuffer"]) Reflect.deleteProperty(globalThis, name);

  const { atob, btoa, Buffer, TextEncoder, TextDecoder } = globals;
  const inherits = (child: { prototype: object }, parent: { prototype: object }): void => {
    Object.setPrototypeOf(child.prototype, parent.prototype);
  };
  const inspect = Object.assign(() => forbid("`node:util.inspect`"), {
    custom: Symbol.for("nodejs.util.inspect.custom"),
  });
  const requires = new Map<unknown, unknown>();
  const meta = (require: unknown): object => {
    const url = stub("import.meta.url");
    requires.set(url, require);
    return stub("import.meta", { url });
  };
  const pure: Record<string, object> = {
    buffer: { atob, btoa, Buffer },
    crypto: { createHash },
    module: { createRequire: (url: unknown) => requires.get(url) ?? forbid("`createRequire` for another file") },
    util: { TextEncoder, TextDecoder, inherits, inspect, promisify: () => stub("node:util.promisify(…)") },
  };
  const builtins = new Map<string, object>();
  const builtin = (name: string): object => {
    if (!builtins.has(name)) builtins.set(name, stub(`node:${name}`, { ...pure[name] }));
    return builtins.get(name) as object;
  };
  return { stub, meta, builtin };
}
