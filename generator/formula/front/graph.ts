/** The code that the interpreter leaves behind. Each value is made once, and named by its object. */
import type { ts } from "ts-morph";
import type { IntegerOperator } from "../program.js";

interface Made {
  readonly site: ts.Node;
  name?: string | undefined;
}

/** An `input` is an argument, or a value that each edge into a merge assigns. It and a constant are in no code list. */
export type TermOperation =
  | { readonly op: "constant"; readonly value: bigint }
  | { readonly op: "input" }
  | { readonly op: "pick"; readonly entries: readonly Term[]; readonly index: Int; readonly table: string | undefined }
  | { readonly op: "add" | "sub" | "mul"; readonly left: Term; readonly right: Term }
  | { readonly op: "neg" | "inv"; readonly operand: Term }
  | { readonly op: "pow"; readonly operand: Term; readonly exponent: bigint }
  | { readonly op: "select"; readonly flag: Int; readonly ifZero: Term; readonly ifOne: Term };

/** A residue. */
export type Term = TermOperation & Made & { readonly kind: "term" };

export type IntOperation =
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

export type Node = Term | Int;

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
  | Edge
  | Branch
  | { readonly kind: "loop" | "scope"; readonly label: object; readonly body: Step[]; readonly site: ts.Node }
  | { readonly kind: "break"; readonly label: object };

export function newEdge(): Edge {
  return { kind: "edge", code: [], moves: [] };
}

export function operandsOf(node: Node): readonly Node[] {
  if (node.op === "pick") return [node.index, ...node.entries];
  if (node.op === "select") return [node.flag, node.ifZero, node.ifOne];
  if ("left" in node) return [node.left, node.right];
  if ("operand" in node) return [node.operand];
  return "index" in node ? [node.index] : [];
}
