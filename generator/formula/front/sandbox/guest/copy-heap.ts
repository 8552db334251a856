import type { Coded, CodedThing, Heap, Job } from "../protocol.js";
import type { Access, Recorder } from "./recorder.js";

/** Copies all that the roots reach, and runs none of the program's code. It spoils the variables that it copies. */
export function copyHeap(
  roots: readonly unknown[],
  job: Job,
  recorder: Recorder,
  builtIns: ReadonlyMap<unknown, string>,
): Pick<Heap, "things" | "variables"> & { roots: Coded[] } {
  const MAX_ITEMS = 1 << 20;
  const ids = new Map<unknown, number>();
  const things: CodedThing[] = [];
  const uses: { access: Access; index: number; name: string; value: unknown; coded: Coded; entry: [string, number] }[] =
    [];
  const weak: { holder: WeakMap<object, unknown>; entries: [Coded, Coded][]; checked: number }[] = [];
  const buffers = new Map<ArrayBufferLike, { isShared: boolean }>();

  const code = (value: unknown): Coded => {
    if (value === undefined || value === null || typeof value === "boolean") return `k${value}`;
    if (typeof value === "string") return `s${value}`;
    if (typeof value === "number") return `n${Object.is(value, -0) ? "-0" : value}`;
    if (typeof value === "bigint") return value < 0n ? `m${(-value).toString(16)}` : `b${value.toString(16)}`;
    if (!ids.has(value)) ids.set(value, ids.size);
    return ids.get(value) as number;
  };
  const opaque = (value: unknown, what: string): CodedThing => ({
    kind: "opaque",
    plain: { what, type: typeof value },
  });
  const standIn = (what: string): object => {
    const made = {};
    recorder.opaque.set(made, what);
    return made;
  };

  /** The value of a property, with a stand-in for what a getter would give. */
  const dataAt = (holder: object, key: PropertyKey): unknown => {
    const { value, get } = Object.getOwnPropertyDescriptor(holder, key) ?? {};
    if (!get) return value;
    return recorder.namespaces.has(holder) ? get() : standIn(recorder.opaque.get(get) ?? "an entry with a getter");
  };

  const variablesOf = (site: number, access: Access): [string, number][] =>
    (job.names[site] ?? []).flatMap((name, index) => {
      let value: unknown;
      try {
        value = access(index);
      } catch (error) {
        if (error instanceof ReferenceError) return [];
        value = standIn(`\`${name}\` (${(error as Error).message})`);
      }
      const entry: [string, number] = [name, 0];
      uses.push({ access, index, name, value, coded: code(value), entry });
      return [entry];
    });

  /** The name of the nearest built-in class that an object descends from. */
  const familyOf = (value: object): string => {
    for (let at = Object.getPrototypeOf(value); at && !recorder.opaque.has(at); at = Object.getPrototypeOf(at)) {
      const name = builtIns.get(at);
      if (name) return name.replace(/\.prototype$/, "");
    }
    return "Object";
  };
  const typedName = Object.getOwnPropertyDescriptor(
    Object.getPrototypeOf(Uint8Array).prototype,
    Symbol.toStringTag,
  )?.get;

  /** What an object has besides its properties, or a noun phrase if that cannot be copied. */
  const innards = (value: object): CodedThing | string => {
    const [made, bound] = [recorder.functions.get(value), recorder.bound.get(value)];
    if (made)
      return {
        kind: "function",
        plain: {},
        site: made.site,
        values: { home: code(made.home) },
        variables: variablesOf(made.site, made.access),
      };
    if (bound)
      return {
        kind: "bound",
        plain: {},
        values: { target: code(bound.target), self: code(bound.self) },
        items: bound.args.map(code),
      };
    if (typeof value === "function") return "a function without source";
    const type = typedName?.call(value);
    if (Array.isArray(value) || type) {
      const list = value as unknown[];
      if (list.length > MAX_ITEMS) return "an array of more than a million entries";
      const items = Array.from({ length: list.length }, (_, i) =>
        i in list ? code(type ? list[i] : dataAt(list, i)) : null,
      );
      if (!type) return { kind: "array", plain: {}, items };
      const [plain, other] = [{ type, isShared: false }, buffers.get((value as Uint8Array).buffer)];
      if (other) plain.isShared = other.isShared = true;
      buffers.set((value as Uint8Array).buffer, plain);
      return { kind: "typed", plain, items };
    }
    const kind = familyOf(value);
    if (kind === "Object" || kind.endsWith("Error")) return { kind: "object", plain: {} };
    // The prototype of a subclass descends from a built-in class too, and is a plain object.
    if (Object.hasOwn(value, "constructor")) return { kind: "object", plain: {} };
    if (kind === "RegExp")
      return { kind: "regexp", plain: { source: (value as RegExp).source, flags: (value as RegExp).flags } };
    const entries: [Coded, Coded][] = [];
    if (kind === "WeakMap" || kind === "WeakSet")
      weak.push({ holder: value as WeakMap<object, unknown>, entries, checked: 0 });
    else if (kind !== "Map" && kind !== "Set") return `an object of the class \`${kind}\``;
    else
      globalThis[kind].prototype.forEach.call(value, (item: unknown, key: unknown) =>
        entries.push([code(key), code(item)]),
      );
    return { kind, plain: {}, entries };
  };

  const propertiesOf = (value: object, { kind, items }: CodedThing): NonNullable<CodedThing["properties"]> => {
    const isList = kind === "array" || kind === "typed";
    const keys = Reflect.ownKeys(value).slice(isList ? items?.filter((item) => item !== null).length : 0);
    return keys.flatMap((key): NonNullable<CodedThing["properties"]> => {
      if (key === "length" && (kind === "array" || typeof value === "function")) return [];
      const { get, set, enumerable = false, writable = false } = Object.getOwnPropertyDescriptor(value, key) ?? {};
      const isData = recorder.namespaces.has(value) || recorder.opaque.has(get as object);
      if ((get || set) && !isData)
        return [{ plain: { enumerable }, values: { key: code(key), get: code(get), set: code(set) } }];
      return [{ plain: { enumerable, writable }, values: { key: code(key), value: code(dataAt(value, key)) } }];
    });
  };

  const describe = (value: unknown): CodedThing => {
    const name = builtIns.get(value);
    if (typeof value === "symbol")
      return {
        kind: "symbol",
        plain: { description: value.description, name, registered: Symbol.keyFor(value) !== undefined },
      };
    if (name) return { kind: "builtin", plain: { name } };
    const object = value as object;
    const own = recorder.opaque.get(object) ?? innards(object);
    if (typeof own === "string") return opaque(value, own);
    const privates = recorder.classes.flatMap(({ owner, privates: readers }) =>
      Object.entries(readers).flatMap(([key, read]) => {
        const found = read(object);
        return found ? [[code(owner), key, code(found[0])] as const] : [];
      }),
    );
    return {
      ...own,
      plain: Object.assign(own.plain, { isExtensible: Object.isExtensible(object), isFrozen: Object.isFrozen(object) }),
      values: { ...own.values, prototype: code(Object.getPrototypeOf(object)) },
      properties: propertiesOf(object, own),
      privates,
    };
  };

  const codedRoots = roots.map(code);
  while (things.length < ids.size) {
    for (const [value, id] of ids) if (id === things.length) things.push(describe(value));
    const all = [...ids.keys()] as object[];
    for (const one of weak) {
      for (const key of all.slice(one.checked))
        if (one.holder.has(key))
          one.entries.push([code(key), code(one.holder instanceof WeakMap ? one.holder.get(key) : key)]);
      one.checked = all.length;
    }
  }

  // Two functions share a variable if one sees the token that the other put there.
  const variables: [Coded, boolean][] = [];
  const tokens = new Map<unknown, number>();
  const peek = ({ access, index }: (typeof uses)[number], token?: object): number | undefined => {
    try {
      if (token) access(index, token);
      return tokens.get(access(index));
    } catch {
      return undefined;
    }
  };
  for (const use of uses) {
    const isGlobal = Object.getOwnPropertyDescriptor(globalThis, use.name)?.value === use.value;
    if ((isGlobal && (builtIns.has(use.value) || recorder.opaque.has(use.value as object))) || peek(use) !== undefined)
      continue;
    const token = {};
    tokens.set(token, variables.length);
    if (peek(use, token) !== undefined) variables.push([use.coded, false]);
  }
  for (const use of uses) use.entry[1] = peek(use) ?? variables.push([use.coded, true]) - 1;
  return { roots: codedRoots, things, variables };
}
