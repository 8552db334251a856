/**
 * The core program: control flow round blocks of residue arithmetic. Small calls are inlined, and objects and arrays of
 * a fixed length are taken apart. What is left are residues in numbered slots, 32-bit integers in numbered variables,
 * and exact `bigint`s in numbered exacts. A `boolean` is the integer 0 or 1, and an array of run-time length is an
 * integer handle. Each function numbers its own slots, variables, exacts and labels from 0.
 */
import type { Primitive } from "./primitives.js";

/** A line of one of the formula's files, counted from 1. */
export interface Origin {
  readonly file: string;
  readonly line: number;
}

/**
 * As in JavaScript on signed 32-bit integers. `+`, `-`, `*`, `>>>`, `floorDiv` and `truncDiv` are a `RangeError` when the
 * result is no such integer, and `%` and the divisions when the divisor is 0. Comparisons give 0 or 1.
 */
export type IntegerOperator =
  "+" | "-" | "*" | "%" | "floorDiv" | "truncDiv" | "&" | "|" | "^" | "<<" | ">>" | ">>>" | "<" | "<=" | "===" | "!==";

/** Every operand is evaluated: nothing here branches, except to throw. */
export type Integer =
  | { readonly op: "literal"; readonly value: number }
  | { readonly op: "variable"; readonly variable: number }
  | { readonly op: "binary"; readonly operator: IntegerOperator; readonly left: Integer; readonly right: Integer }
  /** `index`, or a `RangeError` unless 0 ≤ index < length. */
  | { readonly op: "within"; readonly index: Integer; readonly length: number; readonly origin?: Origin }
  /** The length of a `Uint8Array` or `Int8Array` argument. These are numbered in the order of the signature. */
  | { readonly op: "length"; readonly array: number }
  /** An entry of such an argument, or a `RangeError`. */
  | { readonly op: "byte"; readonly array: number; readonly index: Integer; readonly origin?: Origin }
  /** An entry of `integerTables[table]`. The index is known to be in range. */
  | { readonly op: "entry"; readonly table: number; readonly index: Integer; readonly origin?: Origin };

/** A residue that takes no computing: a constant in [0, m), or what a slot held when the block began. */
export type Stored =
  { readonly op: "constant"; readonly value: bigint } | { readonly op: "slot"; readonly slot: number };

/** The position in its block's `nodes` of the node that made a residue. Operands come before their results. */
export type NodeId = number;

export type Residue =
  | Stored
  /** The entry of `tables[table]` at the index in an integer variable, which is known to be in range. */
  | { readonly op: "pick"; readonly table: number; readonly index: number }
  | { readonly op: "add" | "sub" | "mul"; readonly left: NodeId; readonly right: NodeId }
  /** `inv` gives 0 where there is no inverse. */
  | { readonly op: "neg" | "inv"; readonly operand: NodeId }
  /** The exponent is at least 2. */
  | { readonly op: "pow"; readonly operand: NodeId; readonly exponent: bigint }
  /** Without a branch. `flag` is an integer variable that holds 0 or 1. */
  | { readonly op: "select"; readonly flag: number; readonly ifZero: NodeId; readonly ifOne: NodeId };

/** `name` is the user's variable, if the value was given one. */
export type ResidueNode = Residue & { readonly origin: Origin; readonly name?: string | undefined };

/**
 * Straight-line residue arithmetic. Its nodes see slots and variables as they were when it began, and its assignments
 * and tests take effect together at its end. No block follows another directly unless the first has a test, or
 * assigns a slot that the second picks from a table.
 */
export interface Block {
  readonly kind: "block";
  readonly nodes: readonly ResidueNode[];
  /** Each slot at most once. */
  readonly assigns: readonly { readonly slot: number; readonly node: NodeId }[];
  /** Sets a variable to 1 if the residue is 0, and to 0 if not. No `pick` or `select` of this block reads it. */
  readonly tests: readonly { readonly variable: number; readonly node: NodeId }[];
}

/** Where a primitive or a routine puts a result. */
export type Place =
  | Extract<Stored, { op: "slot" }>
  | Extract<Integer, { op: "variable" }>
  | { readonly op: "exact"; readonly exact: number };

/** An operand of a primitive or a routine. A `constant` is a residue, a `literal` an integer, and a `bigint` exact. */
export type Atom =
  Place | Stored | Extract<Integer, { op: "literal" }> | { readonly op: "bigint"; readonly value: bigint };

export const ERROR_TYPES = [
  "Error",
  "EvalError",
  "RangeError",
  "ReferenceError",
  "SyntaxError",
  "TypeError",
  "URIError",
] as const;

/** `new type(message)`, with its `name` set if that is not the type's. Both strings are any text of the user's. */
export interface Thrown {
  readonly type: (typeof ERROR_TYPES)[number];
  readonly name: string;
  readonly message: string;
}

export type Statement =
  | Block
  /** The sorts of the operands and of the result, if there is one, are those of the primitive's signature. */
  | {
      readonly kind: "apply";
      readonly primitive: Primitive;
      readonly operands: readonly Atom[];
      readonly results: readonly Place[];
      readonly origin: Origin;
    }
  /** The results are different places, and none is an operand, so residues can be passed by reference both ways. */
  | {
      readonly kind: "call";
      readonly routine: Routine;
      readonly operands: readonly Atom[];
      readonly results: readonly Place[];
      readonly origin: Origin;
    }
  | { readonly kind: "throw"; readonly error: Thrown; readonly origin: Origin }
  | { readonly kind: "set"; readonly variable: number; readonly value: Integer; readonly origin: Origin }
  /** Takes `ifTrue` when the condition is not 0. */
  | {
      readonly kind: "if";
      readonly condition: Integer;
      readonly ifTrue: readonly Statement[];
      readonly ifFalse: readonly Statement[];
      readonly origin: Origin;
    }
  /** A `loop` runs its body again and again, and a `scope` once, until a `break` names it or one round it. */
  | {
      readonly kind: "loop" | "scope";
      readonly label: number;
      readonly body: readonly Statement[];
      readonly origin: Origin;
    }
  | { readonly kind: "break"; readonly label: number };

export const TYPED_ARRAYS = [
  "Int8Array",
  "Uint8Array",
  "Int16Array",
  "Uint16Array",
  "Int32Array",
  "Uint32Array",
] as const;

export type TypedArrayName = (typeof TYPED_ARRAYS)[number];

/** Where the leaves of an argument arrive, or where those of a result are left. */
export type Shape =
  | { readonly kind: "residue"; readonly slot: number }
  | { readonly kind: "number" | "boolean"; readonly variable: number }
  /** Arguments only. */
  | { readonly kind: "Uint8Array" | "Int8Array"; readonly array: number }
  /** Arguments only: a `bigint` that is used as an integer. */
  | { readonly kind: "exact"; readonly exact: number }
  /**
   * An array of run-time length, whose handle is in the variable. The slots, variables and exacts in `item` are the
   * numbers of an entry's fields, of which there may be more than it names. `item` may hold arrays, but no bytes. For a
   * typed array it is a number.
   */
  | {
      readonly kind: "array";
      readonly type: "Array" | TypedArrayName;
      readonly variable: number;
      readonly widths: { readonly residues: number; readonly integers: number; readonly exacts: number };
      readonly item: Shape;
    }
  /** `spelling` is how the source declares it: `[bigint, bigint]` is a tuple, and `bigint[]` an array. */
  | { readonly kind: "list"; readonly spelling: "tuple" | "array"; readonly items: readonly Shape[] }
  | { readonly kind: "object"; readonly fields: readonly { readonly name: string; readonly shape: Shape }[] };

/** A function. Every slot, variable and exact is assigned before it is read, on every path. */
export interface Unit {
  readonly name: string;
  readonly origin: Origin;
  readonly body: readonly Statement[];
  /** One entry a slot, variable or exact: the user's name for it, if it has one. Names may repeat. */
  readonly slots: readonly (string | undefined)[];
  readonly variables: readonly (string | undefined)[];
  readonly exacts: readonly (string | undefined)[];
  /** What is indexed at run time. */
  readonly tables: readonly { readonly name: string | undefined; readonly entries: readonly Stored[] }[];
  readonly integerTables: readonly { readonly name: string | undefined; readonly entries: readonly number[] }[];
}

/**
 * A function that is compiled once and called from several places, by one formula or more. It never calls itself, reads
 * no `Uint8Array` or `Int8Array` argument, and never assigns a parameter. Its parameters and results are all different
 * places, and no table holds one. Its name is of ASCII letters and digits, and no other routine of the program has it.
 */
export interface Routine extends Unit {
  readonly parameters: readonly Place[];
  readonly results: readonly Place[];
}

/** An exported function. */
export interface Formula extends Unit {
  /** The text of its JSDoc, without the comment marks. */
  readonly documentation: string | undefined;
  /** A destructured parameter gets a name that no other has. */
  readonly parameters: readonly { readonly name: string; readonly shape: Shape }[];
  readonly result: Shape;
  /** The entry file exports it as its default, and so does the module. */
  readonly isDefault?: true;
  /** What the user should hear of it, each with its place. They are no part of the program's meaning. */
  readonly warnings?: readonly string[];
}

export interface FormulaProgram {
  readonly modulus: bigint;
  readonly formulas: readonly Formula[];
}
