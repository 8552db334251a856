import type { ts } from "ts-morph";
import type { StoredArray } from "../arrays/stock.js";
import type { Exact, Int, Term } from "../graph.js";
import type { Machine } from "../machine.js";
import type { Reason } from "../refusal.js";
import type { Scope } from "../syntax/scope.js";
import type { Among } from "./choices.js";
import type { Maybe } from "./maybe.js";
import type { Range } from "./ranges.js";
import type { Structure } from "./structure.js";

/** Known exactly at build time. */
export type Constant = bigint | number | boolean | string | undefined | null;

/** A `bigint` of which only the residue is computed. `range` bounds the integer that the source would hold. */
export interface Residue {
  readonly kind: "residue";
  readonly node: Term;
  readonly range: Range;
  /** In the whole language: the integer itself, and its `DESCENT`. */
  readonly exact?: Exact;
  readonly descent?: number;
  /** A negative constant that it is on some path. */
  readonly negative?: bigint | undefined;
}

/** A `number` or `boolean` that is known only at run time. */
export interface Control {
  readonly kind: "number" | "boolean";
  readonly node: Int;
}

/** A variable, an entry, a field or the length of an array: all that a program can change. */
export interface Cell {
  value: Value;
  /** The machine's clock when it, or the array that it is part of, was made. */
  readonly born: number;
  readonly name: string | undefined;
  /** A length may not become a run-time value. */
  readonly isLength?: true;
  /** For a length: where its array was made, and whether no expression has given that array yet. */
  place?: string | undefined;
  isNew?: boolean;
}

export type Key = string | number;

/** Keys that start with this are no strings of the source: symbols, private names and the insides of built-ins. */
export const INTERNAL = "\0";

/** An array or an object. It exists only at build time. The cells of an array are its indexes and `length`. */
export interface Aggregate {
  readonly kind: "list" | "object";
  readonly cells: Map<Key, Cell>;
  readonly born: number;
  /** Those that may be the same array or object as this one at run time. */
  readonly twins: Set<Aggregate>;
  /** Why it may not be changed. */
  frozen?: Reason | undefined;
  name?: string | undefined;
  isTuple?: boolean | undefined;
  /** Whether it is one array or object of the source, and no copy that stands for one of several. */
  isOriginal?: boolean;
  /** Unknown once it has been frozen, so that a loop's next iteration can tell. */
  lock?: Cell;
  /** For an object: where a function made it. */
  place?: string | undefined;
}

/** A reference to `options[index]`. */
export interface View {
  readonly kind: "view";
  readonly options: readonly Aggregate[];
  readonly index: Int;
  readonly name: string | undefined;
}

export type Reference = Aggregate | View;

export interface BytesArgument {
  readonly kind: "bytes";
  readonly array: number;
  readonly signed: boolean;
}

export interface ConstantBytes {
  readonly kind: "bytes";
  readonly entries: readonly number[];
  /** Such as "Uint8Array". The entries of a wider type are no bytes. */
  readonly type?: string;
  /** Where a function made it. */
  readonly place?: string;
}

export type Bytes = BytesArgument | ConstantBytes;

export type FunctionSyntax = ts.FunctionLikeDeclaration;

export interface Closure {
  readonly kind: "closure";
  readonly syntax: FunctionSyntax;
  readonly scope: Scope;
  /** The machine's clock when it was made. Without it, the function is top-level data. */
  readonly born?: number;
  /** For a method: the object that it was defined in, where `super` starts. */
  readonly home?: Value;
  /** The function as an object, once it has been used as one. */
  properties?: Aggregate;
}

export interface Class {
  readonly kind: "class";
  readonly syntax: ts.ClassLikeDeclaration;
  readonly scope: Scope;
  readonly properties: Aggregate;
  /** Its constructor and private methods, once they have been used. */
  readonly methods: Map<FunctionSyntax, Closure>;
}

/** What a field holds if it has a getter or a setter. */
export interface Accessor {
  readonly kind: "accessor";
  readonly get: Value;
  readonly set: Value;
}

/** `key` is what a field of this name is stored under. */
export interface SymbolValue {
  readonly kind: "symbol";
  readonly key: string;
}

/** A string that depends on run-time values. `known` is what is left without them, and serves only as a message. */
export interface Text {
  readonly kind: "text";
  readonly known: string;
  /** Where paths with different strings have met. */
  readonly among?: Among<string | Text>;
  /** Where it is the decimal digits of this. */
  readonly numeral?: Value;
  /** Where it is this integer in binary. */
  readonly bits?: Residue;
  /** Where it is one of two strings: the first if the flag is 0. */
  readonly choice?: { readonly flag: Int; readonly options: readonly [string, string] };
}

/** A global such as `Math`, or a function of one. */
export interface Native {
  readonly kind: "native";
  readonly name: string;
  readonly call?: (machine: Machine, args: readonly Value[], self?: Value) => Value;
  readonly construct?: (machine: Machine, args: readonly Value[], newTarget?: Value) => Value;
  readonly members?: ReadonlyMap<string, Value>;
  /** The built-in of the generator's own engine that it mirrors. */
  readonly host?: object;
  /** Nothing but its type is known of it. */
  readonly isOpaque?: boolean;
  /** It stands for one of several functions. */
  readonly isChosen?: boolean;
}

/** What the compiler cannot represent. It is harmless until it is read, and then it is a refusal. */
export interface Unknown extends Reason {
  readonly kind: "unknown";
}

/** These exist only at build time, and paths can meet only if they agree on them. */
export type Fixed = Closure | Class | Native | Accessor | SymbolValue | Text | Structure;

export type Value = Constant | Residue | Control | Reference | Bytes | StoredArray | Maybe | Fixed | Unknown;

export function unknown(problem: string, hint: string): Unknown {
  return { kind: "unknown", problem, hint };
}

export function is<Kind extends Exclude<Value, Constant>["kind"]>(
  value: Value,
  kind: Kind,
): value is Exclude<Value, Constant> & { kind: Kind } {
  return typeof value === "object" && value?.kind === kind;
}

export function isConstant(value: Value): value is Constant {
  return typeof value !== "object" || value === null;
}

export function isBigInt(value: Value): value is bigint | Residue {
  return typeof value === "bigint" || is(value, "residue");
}

export function isNumber(value: Value): value is number | (Control & { kind: "number" }) {
  return typeof value === "number" || is(value, "number");
}

export function isBoolean(value: Value): value is boolean | (Control & { kind: "boolean" }) {
  return typeof value === "boolean" || is(value, "boolean");
}

export function isReference(value: Value): value is Reference {
  return is(value, "list") || is(value, "object") || is(value, "view");
}

export function optionsOf(reference: Reference): readonly Aggregate[] {
  return reference.kind === "view" ? reference.options : [reference];
}

/** The options of a view are all arrays or all objects. */
export function isList(value: Value): value is Reference & { kind: "list" | "view" } {
  return isReference(value) && optionsOf(value)[0]?.kind === "list";
}

export function describe(value: Value): string {
  if (value === undefined || value === null) return String(value);
  if (isConstant(value)) return `a ${typeof value}`;
  if (isReference(value)) return isList(value) ? "an array" : "an object";
  if (value.kind === "residue") return "a bigint";
  if (value.kind === "array") return value.stock.type === "Object" ? "an object" : "an array of run-time length";
  if (value.kind === "maybe") return `a value that may be ${value.absent === null ? "null" : "undefined"}`;
  if (value.kind === "bytes") return "an array of bytes";
  if (value.kind === "native") return value.isOpaque ? value.name : `\`${value.name}\``;
  if (value.kind === "text") return "a string that is known only at run time";
  if (value.kind === "accessor") return "a getter or setter";
  return value.kind === "closure" ? "a function" : `a ${value.kind}`;
}

/** A value keeps the first name that it is given. */
export function giveName(value: Value, name: string | undefined): void {
  if (isConstant(value)) return;
  if (value.kind === "list" || value.kind === "object") value.name ??= name;
  else if ("node" in value && value.node.op !== "constant") value.node.name ??= name;
  if (value.kind === "residue" && value.exact) value.exact.name ??= name;
}
