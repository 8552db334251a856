/**
 * What the top level left behind, as far as the exported functions can reach it. It is a graph of plain data, with
 * cycles: two references to one object, symbol or variable of the program are one object here.
 */
import type { ts } from "ts-morph";

export type Datum = undefined | null | boolean | number | bigint | string | Thing;

export type Thing = SavedSymbol | BuiltIn | Opaque | SavedObject;

/** `name` is "Symbol.iterator" for a well-known symbol, and `registered` says that it came from `Symbol.for`. */
export interface SavedSymbol {
  readonly kind: "symbol";
  readonly description: string | undefined;
  readonly name: string | undefined;
  readonly registered: boolean;
}

/**
 * Named by its shortest path from the global object: "BigInt", "Math.floor", "Array.prototype", "atob", "globalThis".
 * The helpers are "limbsmith/formula.mod", "limbsmith/formula.inv" and "limbsmith/formula.pow".
 */
export interface BuiltIn {
  readonly kind: "builtin";
  readonly name: string;
}

/** What cannot be copied, and is a reason to refuse only where it is used. `what` is a noun phrase: "a proxy". */
export interface Opaque {
  readonly kind: "opaque";
  readonly what: string;
  readonly type: "object" | "function";
}

export type Property = {
  readonly key: string | SavedSymbol;
  readonly enumerable: boolean;
} & ({ readonly value: Datum; readonly writable: boolean } | { readonly get: Datum; readonly set: Datum });

/** A variable that functions have closed over. `isConstant` says that it cannot be assigned. */
export interface Variable {
  readonly value: Datum;
  readonly isConstant: boolean;
}

interface Common {
  readonly prototype: Datum;
  /** Own ones, in order. Not the entries or `length` of an array, nor a function's `length`. */
  readonly properties: readonly Property[];
  /** Private names, each with its `#`. A method or accessor has no value: it is in the syntax of `owner`, a class. */
  readonly privates: readonly { readonly owner: SavedFunction; readonly name: string; readonly value: Datum }[];
  readonly isExtensible: boolean;
  readonly isFrozen: boolean;
}

/** A function, arrow, method, accessor or class. A class has `prototype` among its properties, and its parent as prototype. */
export interface SavedFunction extends Common {
  readonly kind: "function";
  readonly syntax: ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration;
  /**
   * Each name that it uses and does not declare, globals and imports included; one that is missing is declared nowhere.
   * An arrow may have "this". A class has those of all its members. The own name of
   * a function expression is not among them, and that of a class is.
   */
  readonly variables: ReadonlyMap<string, Variable>;
  /** For a method or accessor: the prototype, class or object literal that it was defined in, where `super` starts. */
  readonly home: SavedObject | undefined;
}

export type SavedObject =
  | SavedFunction
  | (Common &
      (
        | { readonly kind: "object" }
        /** A hole is a hole in `items`. */
        | { readonly kind: "array"; readonly items: readonly Datum[] }
        /** `type` is such as "Uint8Array". `isShared` says that another array of the snapshot has the same buffer. */
        | {
            readonly kind: "typed";
            readonly type: string;
            readonly items: readonly (number | bigint)[];
            readonly isShared: boolean;
          }
        /** A weak one has the entries whose keys are in the snapshot. A set's values are its keys. */
        | {
            readonly kind: "Map" | "Set" | "WeakMap" | "WeakSet";
            readonly entries: readonly (readonly [Datum, Datum])[];
          }
        | { readonly kind: "regexp"; readonly source: string; readonly flags: string }
        | { readonly kind: "bound"; readonly target: Datum; readonly self: Datum; readonly args: readonly Datum[] }
      ));

export interface Snapshot {
  /** The functions that the entry file exports. One that is not wanted is undefined. */
  readonly exports: ReadonlyMap<string, Datum>;
  /** Every function and class that the wanted ones can reach. */
  readonly functions: readonly SavedFunction[];
  /** The properties of built-in objects that the top level changed. `key` is null for a symbol. */
  readonly patched: readonly { readonly owner: string; readonly key: string | null }[];
  /** The paths of the files that ran. */
  readonly ran: readonly string[];
  readonly warnings: readonly string[];
  /** The same for two runs of one program that leave the same. */
  readonly digest: string;
}
