import type { ImportKind } from "../../../../spec/formula-sources.js";
import type { Failure, Job, Link, ModuleText } from "../protocol.js";
import type { Recorder } from "./recorder.js";
import type { Stubs } from "./stubs.js";

type Getter = () => unknown;

interface Module {
  readonly path: string;
  /** One of Node's has none. */
  readonly text: ModuleText | undefined;
  /** The CommonJS `module`. */
  readonly common: { exports: unknown };
  /** Its own exports. Those of CommonJS are as they stood when it had run. */
  getters: Map<string, Getter>;
  body?: Generator | AsyncGenerator;
  namespace?: object;
  hasStarted?: true;
  error?: { readonly thrown: unknown };
}

export interface Loader {
  readonly ran: readonly string[];
  /** Runs a file after what it imports, and gives its exports in the order of their declarations. */
  run(path: string): Promise<Map<string, unknown>>;
}

/** ES modules and CommonJS, each able to load the other as in Node. */
export function makeLoader(
  job: Job,
  recorder: Recorder,
  stubs: Stubs,
  parseJson: (text: ModuleText) => unknown,
): Loader {
  // biome-ignore lint/security/noGlobalEval: this is the sandbox's own
  const evaluate = globalThis.eval;
  const texts = new Map(job.modules);
  const modules = new Map<string, Module>();
  const ran: string[] = [];
  const fail = (failure: Failure): never => {
    const error = Object.assign(new Error(failure.detail), { code: "MODULE_NOT_FOUND" });
    recorder.thrown.set(error, failure);
    throw error;
  };
  const moduleAt = (path: string, exports: object = {}): Module => {
    if (!modules.has(path)) modules.set(path, { path, text: texts.get(path), common: { exports }, getters: new Map() });
    return modules.get(path) as Module;
  };
  const find = (from: Module, specifier: string, kind: ImportKind = "import"): Module => {
    const target = from.text?.targets[kind].find(([text]) => text === specifier)?.[1];
    if (!target) return recorder.forbid("a `require` or `import()` of a computed name");
    if ("problem" in target)
      return fail({ cause: "missing", detail: target.problem, hint: target.hint, site: target.site });
    return "path" in target ? moduleAt(target.path) : moduleAt(`node:${target.builtin}`, stubs.builtin(target.builtin));
  };
  const isEs = (module: Module): boolean => module.text?.format === "module";

  const getterOf = (
    from: Module,
    { specifier, name }: Omit<Link, "as">,
    seen: readonly string[] = [],
  ): Getter | undefined => {
    const module = find(from, specifier);
    const key = `${module.path} ${name}`;
    if (name === "*") return () => namespaceOf(module);
    if (seen.includes(key)) return undefined;
    if (isEs(module)) return exportOf(module, name, [...seen, key]);
    const exports = module.common.exports as Record<string, unknown>;
    if (!module.text) return () => exports[name];
    if (name === "default" && (from.text?.isNodeStyle || !exports?.__esModule)) return () => exports;
    return module.getters.get(name);
  };
  const exportOf = (module: Module, name: string, seen: readonly string[] = []): Getter | undefined => {
    const link = module.text?.reexports.find(({ as }) => as === name);
    if (link || module.getters.has(name)) return link ? getterOf(module, link, seen) : module.getters.get(name);
    const stars = name === "default" ? [] : (module.text?.stars ?? []);
    const found = stars.flatMap((specifier) => getterOf(module, { specifier, name }, seen) ?? []);
    // A name that two stars give different values is exported by neither.
    return found.every((one) => one === found[0] || one() === found[0]?.()) ? found[0] : undefined;
  };
  const namesOf = (module: Module, seen = new Set<Module>()): string[] => {
    if (seen.has(module) || !module.text) return [];
    seen.add(module);
    const starred = module.text.stars.flatMap((specifier) => namesOf(find(module, specifier), seen));
    return [...new Set([...starred, ...module.getters.keys(), ...module.text.reexports.map(({ as }) => as)])];
  };
  const namespaceOf = (module: Module): object => {
    if (!module.text) return module.common.exports as object;
    if (module.namespace) return module.namespace;
    const namespace = Object.create(null);
    for (const name of [...new Set([...namesOf(module), "default"])].sort()) {
      const get = name === "default" && !isEs(module) ? () => module.common.exports : exportOf(module, name);
      if (get) Object.defineProperty(namespace, name, { get, enumerable: true });
    }
    recorder.namespaces.add(namespace);
    module.namespace = Object.freeze(namespace);
    return namespace;
  };

  /** The modules that have yet to run, each after what it imports. The ES modules have their functions declared. */
  const link = (module: Module, order: Module[] = [], seen = new Set<Module>()): Module[] => {
    const { text } = module;
    if (module.error) throw module.error.thrown;
    if (!text || module.hasStarted || seen.has(module)) return order;
    seen.add(module);
    if (text.error) fail({ cause: "broken", detail: text.error.problem, hint: text.error.hint });
    if (isEs(module) && !module.body) {
      module.body = compile(module)(recorder, contextOf(module)) as Generator;
      module.body.next();
    }
    for (const { specifier, isDoubtful } of text.requests) {
      const isMissing = text.targets.import.some(([name, target]) => name === specifier && "problem" in target);
      if (!isDoubtful || !(job.dropsDoubtful || isMissing)) link(find(module, specifier), order, seen);
    }
    order.push(module);
    return order;
  };
  const compile = (module: Module): ((...args: unknown[]) => unknown) => {
    const imports = Object.create(null);
    for (const link of module.text?.imports ?? []) {
      let getter: Getter | undefined;
      const get = (): unknown => {
        getter ??= getterOf(module, link);
        if (!getter) throw new SyntaxError(`"${link.specifier}" exports no value \`${link.name}\``);
        return getter();
      };
      Object.defineProperty(imports, link.as, { get });
    }
    // TypeScript that is not an ES module to Node is compiled to CommonJS, and so can use both.
    const given = {
      $$imports: imports,
      process: stubs.builtin("process"),
      ...(!module.text?.isNodeStyle && { require: contextOf(module).require }),
    };
    return evaluate(`(function(${Object.keys(given)}){let $$made;${module.text?.code}\nreturn $$made})`)(
      ...Object.values(given),
    );
  };
  const contextOf = (module: Module): { require: (specifier: string) => unknown; [part: string]: unknown } => ({
    meta: stubs.meta((specifier) => contextOf(module).require(specifier)),
    export: (getters: [string, Getter][]) => {
      module.getters = new Map(getters);
    },
    import: async (specifier: string) => namespaceOf(await load(await find(module, specifier))),
    require: (specifier) => {
      const [target, at] = [find(module, specifier, "require"), recorder.at];
      for (const one of link(target))
        if (start(one) instanceof Promise) recorder.forbid("a `require` of a file that awaits");
      recorder.at = at;
      return isEs(target) ? requiredNamespace(target) : target.common.exports;
    },
  });
  const requiredNamespace = (module: Module): object => {
    if (!exportOf(module, "default")) return namespaceOf(module);
    return Object.freeze(Object.assign(Object.create(null), namespaceOf(module), { __esModule: true }));
  };
  const runCommon = (module: Module, text: ModuleText): void => {
    const { common } = module;
    const context = contextOf(module);
    recorder.opaque.set(context.require, "`require`");
    const places = ["__filename", "__dirname"].map((name) => stubs.place(name));
    if (text.format === "json") common.exports = parseJson(text);
    else compile(module).call(common.exports, recorder, context, common.exports, context.require, common, ...places);
    const exports = Object(common.exports);
    for (const key of Object.keys(exports)) {
      const { value, get } = Object.getOwnPropertyDescriptor(exports, key) as PropertyDescriptor;
      module.getters.set(key, get ? () => exports[key] : () => value);
    }
  };
  const start = (module: Module): unknown => {
    if (module.hasStarted) return undefined;
    module.hasStarted = true;
    ran.push(module.path);
    try {
      return module.body ? module.body.next() : runCommon(module, module.text as ModuleText);
    } catch (thrown) {
      module.error = { thrown };
      throw thrown;
    }
  };
  const load = async (module: Module): Promise<Module> => {
    for (const one of link(module)) {
      const running = start(one);
      if (running instanceof Promise) await running;
    }
    return module;
  };
  const run = async (path: string): Promise<Map<string, unknown>> => {
    const module = await load(moduleAt(path));
    const exports = new Map(namesOf(module).map((name) => [name, exportOf(module, name)?.()]));
    return typeof module.common.exports === "function" ? exports.set("default", module.common.exports) : exports;
  };
  return { ran, run };
}
