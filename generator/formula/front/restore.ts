/** Turns the snapshot of the top level into the interpreter's values, each when it is first read. */
import { ts } from "ts-morph";
import { withCommas } from "../../common/integers.js";
import { isTyped } from "./arrays/typed.js";
import { FROZEN } from "./library/attributes.js";
import { bound, newSymbol, registeredSymbol } from "./library/calling.js";
import { COLLECTION, entryName } from "./library/collections.js";
import { intrinsic, opaque } from "./library/intrinsics.js";
import { newRegExp } from "./library/pure.js";
import { LIMITS } from "./limits.js";
import type { Machine } from "./machine.js";
import type { Datum, SavedFunction, SavedObject, SavedSymbol, Thing, Variable } from "./sandbox/snapshot.js";
import { privateKey } from "./syntax/privates.js";
import { type Binding, Scope } from "./syntax/scope.js";
import { backdated } from "./values/functions.js";
import { HOLE } from "./values/heap.js";
import { HIDDEN, PERMANENT, READ_ONLY, STRUCTURE, structure } from "./values/structure.js";
import {
  type Aggregate,
  type Cell,
  giveName,
  INTERNAL,
  type Key,
  type SymbolValue,
  type Value,
} from "./values/value.js";

type Field = readonly [key: string, flags: number, value: () => Value];

function once<T>(make: () => T): () => T {
  let made: { readonly value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

function remembered<Key extends object, T>(make: (key: Key) => T): (key: Key) => T {
  const known = new Map<Key, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as T;
  };
}

class SavedCell implements Cell {
  readonly born = 0;
  readonly name: string | undefined;
  private read: () => Value;

  constructor(name: string | undefined, make: () => Value) {
    this.name = name;
    this.read = once(() => {
      const value = make();
      giveName(value, name);
      return value;
    });
  }

  get value(): Value {
    return this.read();
  }

  set value(value: Value) {
    this.read = () => value;
  }
}

export function restorer(machine: Machine): (datum: Datum) => Value {
  const restore = (datum: Datum): Value => (typeof datum === "object" && datum !== null ? thing(datum) : datum);

  function symbol({ name, registered, description }: SavedSymbol): SymbolValue {
    if (name) return { kind: "symbol", key: INTERNAL + name };
    return registered ? registeredSymbol(description) : newSymbol(machine);
  }

  function aggregate(kind: Aggregate["kind"], cells: Map<Key, Cell>, { isFrozen }: SavedObject): Aggregate {
    machine.spend(cells.size / 8);
    return { kind, cells, born: 0, twins: new Set(), isOriginal: true, frozen: isFrozen ? FROZEN : undefined };
  }

  function fieldsOf(saved: SavedObject): Field[] {
    const properties = saved.properties.map((property): Field => {
      const key = typeof property.key === "string" ? property.key : (thing(property.key) as SymbolValue).key;
      const flags = (property.enumerable ? 0 : HIDDEN) | (saved.isExtensible || saved.isFrozen ? 0 : PERMANENT);
      // That it is frozen is kept apart, so that it can meet objects that are not.
      if ("value" in property)
        return [key, flags | (property.writable || saved.isFrozen ? 0 : READ_ONLY), () => restore(property.value)];
      return [
        key,
        flags | READ_ONLY,
        () => ({ kind: "accessor", get: restore(property.get), set: restore(property.set) }),
      ];
    });
    const privates = saved.privates.map(
      ({ owner, name, value }): Field => [
        privateKey(owner.syntax as ts.ClassLikeDeclaration, name),
        HIDDEN,
        () => restore(value),
      ],
    );
    const entries =
      "entries" in saved ? [[COLLECTION, HIDDEN, () => saved.kind] as const, ...saved.entries.map(entry)] : [];
    return [...entries, ...properties, ...privates];
  }

  function entry([key, value]: readonly [Datum, Datum]): Field {
    return [entryName(machine, restore(key)), HIDDEN, () => restore(value)];
  }

  /** Its fields are filled in when they are first looked at, since they may lead back to it. */
  function object(saved: SavedObject): Aggregate {
    const cells = once(() => {
      const fields = fieldsOf(saved);
      machine.spend(fields.length / 8);
      const flags = new Map(fields.map(([key, bits]) => [key, bits]));
      const shape = (): Value =>
        structure(machine, restore(saved.prototype), flags, saved.isExtensible || saved.isFrozen);
      const own = fields.map(
        ([key, , value]) => [key, new SavedCell(key.startsWith(INTERNAL) ? undefined : key, value)] as const,
      );
      return new Map<Key, Cell>([...own, [STRUCTURE, new SavedCell(undefined, shape)]]);
    });
    return Object.defineProperty(aggregate("object", new Map(), saved), "cells", { get: cells });
  }

  function list(saved: SavedObject & { kind: "array" }): Value {
    const { items, prototype, properties } = saved;
    if (items.length > LIMITS.arrayLength)
      return opaque(`an array of more than ${withCommas(LIMITS.arrayLength)} entries`, false);
    if (properties.length > 0 || restore(prototype) !== intrinsic(Array.prototype))
      return opaque("an array that has a class or fields of its own", false);
    const cells = new Map<Key, Cell>();
    for (const [index, item] of items.entries())
      cells.set(index, new SavedCell(undefined, () => (index in items ? restore(item) : HOLE)));
    cells.set("length", { value: items.length, born: 0, name: undefined, isLength: true });
    return aggregate("list", cells, saved);
  }

  function callable(saved: SavedFunction): Value {
    const { syntax, variables } = saved;
    const ownName = ts.isFunctionExpression(syntax) ? syntax.name?.text : undefined;
    const scope = new Scope(machine, undefined, (name) => {
      if (name === ownName) return { cell: new SavedCell(name, () => thing(saved)), isConstant: true };
      const variable = variables.get(name);
      return variable && bindingOf(variable, name);
    });
    const properties = object(saved);
    if (ts.isClassLike(syntax)) return { kind: "class", syntax, scope, properties, methods: new Map() };
    return { kind: "closure", syntax, scope, properties, home: restore(saved.home) };
  }

  const bindings = new Map<Variable, Binding>();

  function bindingOf(variable: Variable, name: string): Binding {
    const { value, isConstant } = variable;
    const binding = bindings.get(variable) ?? { cell: new SavedCell(name, () => restore(value)), isConstant };
    bindings.set(variable, binding);
    return binding;
  }

  const thing = remembered((saved: Thing): Value => {
    switch (saved.kind) {
      case "symbol":
        return symbol(saved);
      case "builtin":
        return intrinsic(saved.name);
      case "opaque":
        return opaque(saved.what, saved.type === "function");
      case "function":
        return callable(saved);
      case "array":
        return list(saved);
      case "bound":
        return bound(
          () => restore(saved.target),
          () => restore(saved.self),
          () => saved.args.map(restore),
        );
      case "regexp":
        return backdated(machine, 0, () => newRegExp(machine, saved.source, saved.flags));
      case "typed": {
        const isPlain =
          restore(saved.prototype) === intrinsic(`${saved.type}.prototype`) && saved.properties.length === 0;
        if (!isPlain) return opaque(`a ${saved.type} that has a class or fields of its own`, false);
        if (!isTyped(saved.type)) return opaque(`a ${saved.type}`, false);
        return { kind: "bytes", entries: saved.items as number[], type: saved.type };
      }
      default:
        return object(saved);
    }
  });
  return restore;
}
