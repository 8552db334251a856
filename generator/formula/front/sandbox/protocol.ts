/** What goes into the sandbox and what comes out, as JSON. A site is the number of a node of the syntax. */
import type { ImportKind, Missing } from "../../../spec/formula-sources.js";

/** Where a specifier leads: to the file with a path, to a module of Node's, or nowhere. */
export type Target = { readonly site: number } & ({ readonly path: string } | { readonly builtin: string } | Missing);

/** `name` is "*" for the whole namespace. */
export interface Link {
  readonly as: string;
  readonly specifier: string;
  readonly name: string;
}

export interface ModuleText {
  readonly format: "module" | "commonjs" | "json";
  /** Statements that set `$$made` to a function that runs the file; or the JSON. */
  readonly code: string;
  /** Why the file cannot run. The problem has its place. */
  readonly error?: Missing;
  /** The numbers that JSON would round, each with the keys that lead to it. */
  readonly inexact?: readonly (Missing & { readonly what: string; readonly keys: readonly (string | number)[] })[];
  readonly targets: Readonly<Record<ImportKind, readonly (readonly [string, Target])[]>>;
  /** The specifiers that run before an ES module. A doubtful one is an import that some tools drop. */
  readonly requests: readonly { readonly specifier: string; readonly isDoubtful: boolean }[];
  readonly imports: readonly Link[];
  readonly reexports: readonly Link[];
  readonly stars: readonly string[];
  /** Whether a default import of CommonJS is `module.exports` even where that has `__esModule`, as in Node. */
  readonly isNodeStyle: boolean;
}

export interface Job {
  readonly entry: string;
  /** The path of "limbsmith/formula", if a file imports it. */
  readonly helpers: string | undefined;
  readonly modules: readonly (readonly [string, ModuleText])[];
  /** By site, the names that a function closes over. */
  readonly names: readonly (readonly string[])[];
  /** The exports to copy, if not all. */
  readonly wanted: readonly string[] | undefined;
  readonly dropsDoubtful: boolean;
  /** Which of two fixed streams stands in for randomness. Without one, there is none. */
  readonly stream: 0 | 1 | undefined;
}

/** A number is a place in `things`. A string is a letter for the type, and then the value. */
export type Coded = number | string;

export interface CodedThing {
  readonly kind: string;
  /** Fields that the snapshot takes as they are. */
  readonly plain: Readonly<Record<string, unknown>>;
  /** Fields that hold one value each. */
  readonly values?: Readonly<Record<string, Coded>>;
  readonly properties?: readonly {
    readonly plain: Readonly<Record<string, boolean>>;
    readonly values: Readonly<Record<string, Coded>>;
  }[];
  readonly privates?: readonly (readonly [owner: Coded, name: string, value: Coded])[];
  /** `null` is a hole. */
  readonly items?: readonly (Coded | null)[];
  readonly entries?: readonly (readonly [Coded, Coded])[];
  readonly site?: number;
  /** Each name with its place in `variables`. */
  readonly variables?: readonly (readonly [string, number])[];
}

export interface Heap {
  readonly things: readonly CodedThing[];
  readonly variables: readonly (readonly [value: Coded, isConstant: boolean])[];
  /** Every exported function, and the value of each that is wanted. */
  readonly exports: readonly (readonly [string, Coded])[];
  /** The properties of built-in objects that the top level changed. `key` is null for a symbol. */
  readonly patched: readonly { readonly owner: string; readonly key: string | null }[];
}

export interface Failure {
  readonly cause:
    | "threw"
    | "forbidden"
    | "placed"
    | "unset"
    | "missing"
    | "broken"
    | "time"
    | "memory"
    | "stack"
    | "unsettled";
  readonly detail: string;
  readonly hint?: string;
  readonly site?: number | undefined;
}

export interface Success {
  readonly heap: Heap;
  /** The paths of the files that ran. */
  readonly ran: readonly string[];
  /** What the program asked for in vain, and went on without. */
  readonly caught: readonly Failure[];
}

export type Reply = Success | { readonly failure: Failure };

/** The pure functions that the sandbox borrows from Node. Bytes are in hexadecimal. */
export interface Services {
  recode(text: string, from: string, to: string): string;
  atob(text: string): string;
  btoa(text: string): string;
  decode(bytes: string, label: string, options: object): string;
  digest(algorithm: string, bytes: string): string;
  math(name: string, args: readonly string[]): string;
}
