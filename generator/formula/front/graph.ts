/** The code that the interpreter leaves behind. Each value is made once, and named by its object. */
import type { ts } from "ts-morph";
import type { Primitive, Sort } from "../primitives.js";
import type { IntegerOperator, Thrown } from "../program.js";

interface Made {
  readonly site: ts.Node;
  name?: string | undefined;
}

/** One field of the entries of some arrays, which are its `owner`. It gets a number only if something reads it. */
export interface Column {
  readonly kind: "column";
  readonly sort: Sort;
  readonly owner: object;
  readonly serial: number;
}

/** A primitive. The field of a load or a store, and the widths of a new array, are not among its operands. */
export interface Applied {
  readonly op: "apply";
  readonly primitive: Primitive;
  readonly operands: readonly Node[];
  readonly column?: Column;
  readonly owner?: object;
  /** For a load or a store: the check of its index, which is kept if no load or store that shares it is. */
  readonly check?: Int | undefined;
}

/**
 * An `input` is an argument, a result of a call, or a value that each edge into a merge assigns. It and a constant are
 * in no code list.
 */
export type TermOperation =
  | Applied
  | { readonly op: "constant"; readonly value: bigint }
  | { readonly op: "input" }
  | { readonly op: "pick"; readonly entries: readonly Term[]; readonly index: Int; readonly table: string | undefined }
  | { readonly op: "add" | "sub" | "mul"; readonly left: Term; readonly right: Term }
  | { readonly op: "neg" | "inv"; readonly operand: Term }
  | { readonly op: "pow"; readonly operand: Term; readonly exponent: bigint }
  | { readonly op: "select"; readonly flag: Int; readonly ifZero: Term; readonly ifOne: Term };

/** A residue. */
export type Term = TermOperation & Made & { readonly kind: "term"; readonly serial?: number };

export type IntOperation =
  | Applied
  | { readonly op: "literal"; readonly value: number }
  | { readonly op: "input" }
  | { readonly op: "binary"; readonly operator: IntegerOperator; readonly left: Int; readonly right: Int }
  | { readonly op: "within"; readonly index: Int; readonly length: number }
  | { readonly op: "length"; readonly array: number }
  | { readonly op: "byte"; readonly array: number; readonly index: Int }
  | {
      readonly op: "entry";
      readonly entries: readonly number[];
      readonly index: Int;
      readonly table: string | undefined;
    }
  | { readonly op: "isZero"; readonly operand: Term };

/** Both ends are included. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** A 32-bit integer. */
export type Int = IntOperation & Made & Interval & { readonly kind: "int"; readonly throws: boolean };

export type ExactOperation =
  | Applied
  | { readonly op: "bigint"; readonly value: bigint }
  | { readonly op: "input" }
  | { readonly op: "pick"; readonly entries: readonly Exact[]; readonly index: Int };

/** A `bigint` as the source has it. */
export type Exact = ExactOperation & Made & { readonly kind: "exact"; readonly throws?: boolean };

export type Node = Term | Int | Exact;

/** A primitive that gives nothing. */
export type Effect = Applied & Made & { readonly kind: "effect" };

/** The code of a function that is compiled once. Its parameters and its results are inputs. */
export interface Body {
  readonly name: string;
  readonly site: ts.Node;
  readonly code: readonly Step[];
  readonly parameters: readonly Node[];
  readonly results: readonly Node[];
  /** Whether it has no loop and cannot throw. */
  readonly isHarmless: boolean;
}

export interface Call {
  readonly kind: "call";
  readonly body: Body;
  readonly operands: readonly Node[];
  readonly results: readonly Node[];
  readonly site: ts.Node;
}

export interface Throw {
  readonly kind: "throw";
  readonly error: Thrown;
  readonly site: ts.Node;
}

/** The end of a path into a merge. Its `code` runs first, and then its moves all at once. */
export interface Edge {
  readonly kind: "edge";
  readonly code: Step[];
  readonly moves: { readonly to: Node; readonly from: Node }[];
}

export interface Branch {
  readonly kind: "if";
  readonly condition: Int;
  readonly ifTrue: Step[];
  readonly ifFalse: Step[];
  readonly site: ts.Node;
}

export type Step =
  | Node
  | Effect
  | Call
  | Throw
  | Edge
  | Branch
  | { readonly kind: "loop" | "scope"; readonly label: object; readonly body: Step[]; readonly site: ts.Node }
  | { readonly kind: "break"; readonly label: object };

export function newEdge(): Edge {
  return { kind: "edge", code: [], moves: [] };
}

/** A conversion need be in no code list: it is then put where it is used. */
export function isConversion(node: Node): node is Node & Applied {
  return node.op === "apply" && (node.primitive === "exactOfResidue" || node.primitive === "residueOfExact");
}

/** Each step of the code, with those inside it, but not those of the functions that it calls. */
export function* stepsIn(code: readonly Step[]): Generator<Step> {
  for (const step of code) {
    yield step;
    if (step.kind === "edge") yield* stepsIn(step.code);
    else if (step.kind === "loop" || step.kind === "scope") yield* stepsIn(step.body);
    else if (step.kind === "if") yield* stepsIn([...step.ifTrue, ...step.ifFalse]);
  }
}

export function operandsOf(node: Node | Effect | Call): readonly Node[] {
  if ("operands" in node) return node.operands;
  if (node.op === "pick") return [node.index, ...node.entries];
  if (node.op === "select") return [node.flag, node.ifZero, node.ifOne];
  if ("left" in node) return [node.left, node.right];
  if ("operand" in node) return [node.operand];
  return "index" in node ? [node.index] : [];
}
