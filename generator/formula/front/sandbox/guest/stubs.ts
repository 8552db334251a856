import type { Draws } from "./draws.js";
import type { Recorder } from "./recorder.js";

export interface Stubs {
  /** A stand-in that can be passed round, bound and asked for members, and refuses to be called or turned into a value. */
  stub(name: string, members?: object): object;
  /** A stand-in for a path, or for what computes one. A package may compute with it, for a file that it never gets to read. */
  place(name: string): object;
  /** An `import.meta`, from whose `url` `createRequire` makes this function. */
  meta(require: (specifier: string) => unknown): object;
  /** The stand-in for a module of Node's, with the members that are pure. */
  builtin(name: string): object;
}

export function makeStubs(
  recorder: Recorder,
  { globals, createHash }: { globals: Record<string, unknown>; createHash: unknown },
  draws: Draws | undefined,
): Stubs {
  const { forbid, note } = recorder;
  const standIn = (name: string, members: object | undefined, isPlace: boolean): object => {
    const refuse = (): never => forbid(`\`${name}\``);
    const use = (): object => {
      if (!isPlace) refuse();
      note("placed", `\`${name}\``);
      return proxy;
    };
    const parts = new Map<string, object>();
    const proxy: object = new Proxy(members ?? class {}, {
      apply: use,
      construct: use,
      get(target, key) {
        if (key === Symbol.toPrimitive) return () => use() && "/";
        if (key === Symbol.iterator) return refuse();
        if (typeof key === "symbol" || key === "then") return undefined;
        if (key === "prototype" || (members && Object.hasOwn(members, key))) return Reflect.get(target, key);
        if (key === "default") return proxy;
        if (key === "bind") return () => proxy;
        // Most of its members are data, which a comparison would find to be unequal to anything.
        if (name === "node:process" && key !== "__esModule") note("unset", `\`process.${key}\``);
        if (!parts.has(key)) parts.set(key, standIn(`${name}.${key}`, undefined, isPlace));
        return parts.get(key);
      },
    });
    recorder.opaque.set(proxy, `\`${name}\``);
    return proxy;
  };
  const stub = (name: string, members?: object): object => standIn(name, members, false);
  const place = (name: string): object => standIn(name, undefined, true);

  const unset = (_: object, key: string | symbol): undefined => {
    if (typeof key === "string" && !/^(?:NODE_ENV|(?:NODE_)?DEBUG)$/.test(key)) note("unset", `\`process.env.${key}\``);
  };
  const env = new Proxy(
    {},
    { get: unset, has: (target, key) => unset(target, key) ?? false, ownKeys: () => unset({}, "*") ?? [] },
  );
  recorder.opaque.set(env, "`process.env`");

  const requires = new Map<unknown, unknown>();
  const meta = (require: unknown): object => {
    const url = place("import.meta.url");
    requires.set(url, require);
    return stub("import.meta", {
      main: false,
      url,
      dirname: place("import.meta.dirname"),
      filename: place("import.meta.filename"),
    });
  };
  const { atob, btoa, Buffer, TextEncoder, TextDecoder } = globals;
  const inherits = (child: { prototype: object }, parent: { prototype: object }): void => {
    Object.setPrototypeOf(child.prototype, parent.prototype);
  };
  const inspect = Object.assign(() => forbid("`node:util.inspect`"), {
    custom: Symbol.for("nodejs.util.inspect.custom"),
  });
  const places = (module: string, names: string): object =>
    Object.fromEntries(names.split(" ").map((name) => [name, place(`node:${module}.${name}`)]));
  const pure: Record<string, object> = {
    buffer: { atob, btoa, Buffer },
    crypto: { createHash, ...draws?.crypto, webcrypto: stub("node:crypto.webcrypto", { ...draws?.crypto }) },
    module: { createRequire: (url: unknown) => requires.get(url) ?? forbid("`createRequire` for another file") },
    path: places("path", "dirname join resolve"),
    process: { env, browser: undefined, cwd: place("process.cwd") },
    url: places("url", "fileURLToPath pathToFileURL URL"),
    util: {
      TextEncoder,
      TextDecoder,
      inherits,
      inspect,
      promisify: () => stub("node:util.promisify(…)"),
      debuglog: () => () => {},
      deprecate: (made: unknown) => made,
    },
  };
  const builtins = new Map<string, object>();
  const builtin = (name: string): object => {
    if (!builtins.has(name))
      builtins.set(name, stub(`node:${name}`, /^(?:events|stream)$/.test(name) ? undefined : { ...pure[name] }));
    return builtins.get(name) as object;
  };
  return { stub, place, meta, builtin };
}
