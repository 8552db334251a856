/**
 * A formula file as a typed program: control flow round blocks of residue arithmetic. Calls are inlined, and arrays and
 * objects are taken apart, so all that is left are residues in numbered slots and 32-bit integers in numbered variables.
 * A `boolean` is the integer 0 or 1. Each function numbers its own slots, variables and labels from 0.
 */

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

export type Statement =
  | Block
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

/** Where the leaves of an argument arrive, or where those of a result are left. */
export type Shape =
  | { readonly kind: "residue"; readonly slot: number }
  | { readonly kind: "number" | "boolean"; readonly variable: number }
  /** Arguments only. */
  | { readonly kind: "Uint8Array" | "Int8Array"; readonly array: number }
  /** `spelling` is how the source declares it: `[bigint, bigint]` is a tuple, and `bigint[]` an array. */
  | { readonly kind: "list"; readonly spelling: "tuple" | "array"; readonly items: readonly Shape[] }
  | { readonly kind: "object"; readonly fields: readonly { readonly name: string; readonly shape: Shape }[] };

/** An exported function. Every slot and variable is assigned before it is read, on every path. */
export interface Formula {
  readonly name: string;
  readonly origin: Origin;
  /** The text of its JSDoc, without the comment marks. */
  readonly documentation: string | undefined;
  /** A destructured parameter gets a name that no other has. */
  readonly parameters: readonly { readonly name: string; readonly shape: Shape }[];
  readonly result: Shape;
  readonly body: readonly Statement[];
  /** One entry a slot or variable: the user's name for it, if it has one. Names may repeat. */
  readonly slots: readonly (string | undefined)[];
  readonly variables: readonly (string | undefined)[];
  /** What is indexed at run time. */
  readonly tables: readonly { readonly name: string | undefined; readonly entries: readonly Stored[] }[];
  readonly integerTables: readonly { readonly name: string | undefined; readonly entries: readonly number[] }[];
}

export interface FormulaProgram {
  readonly modulus: bigint;
  readonly formulas: readonly Formula[];
}
