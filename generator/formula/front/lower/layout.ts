import type { Shape } from "../../program.js";
import type { Column, Exact, Int, Term } from "../graph.js";
import type { Item } from "./needs.js";

/**
 * A `Shape` whose leaves have no numbers yet. They are nodes, or inside an array columns. A `bigint` that comes in
 * may have both forms, and arrives as an exact integer if that form is needed.
 */
export type Layout =
  | { readonly kind: "residue"; readonly node: Term | Column; readonly exact?: Exact | Column | undefined }
  | { readonly kind: "number" | "boolean"; readonly node: Int | Column }
  | { readonly kind: "Uint8Array" | "Int8Array"; readonly array: number }
  | {
      readonly kind: "array";
      readonly type: (Shape & { kind: "array" })["type"];
      readonly node: Int | Column;
      readonly owner: object;
      readonly item: Layout;
    }
  | { readonly kind: "list"; readonly spelling: "tuple" | "array"; readonly items: readonly Layout[] }
  | { readonly kind: "object"; readonly fields: readonly { readonly name: string; readonly layout: Layout }[] };

export type Leaf = Extract<Layout, { node: unknown }>;

export function leavesOf(layout: Layout): Leaf[] {
  if (layout.kind === "list") return layout.items.flatMap(leavesOf);
  if (layout.kind === "object") return layout.fields.flatMap((field) => leavesOf(field.layout));
  if (layout.kind === "array") return [layout, ...leavesOf(layout.item)];
  return "node" in layout ? [layout] : [];
}

/** Where the leaf arrives or is left. */
export function holderOf(leaf: Leaf, live: ReadonlySet<Item>): Term | Int | Exact | Column {
  return leaf.kind === "residue" && leaf.exact && live.has(leaf.exact) ? leaf.exact : leaf.node;
}

export interface Numbers {
  readonly live: ReadonlySet<Item>;
  of(holder: Term | Int | Exact | Column): number;
  widths(owner: object): (Shape & { kind: "array" })["widths"];
}

export function shapeOf(layout: Layout, numbers: Numbers): Shape {
  switch (layout.kind) {
    case "residue": {
      const holder = holderOf(layout, numbers.live);
      const number = numbers.of(holder);
      return holder === layout.node ? { kind: "residue", slot: number } : { kind: "exact", exact: number };
    }
    case "number":
    case "boolean":
      return { kind: layout.kind, variable: numbers.of(layout.node) };
    case "array": {
      const { type, node, owner, item } = layout;
      return {
        kind: "array",
        type,
        variable: numbers.of(node),
        widths: numbers.widths(owner),
        item: shapeOf(item, numbers),
      };
    }
    case "list":
      return { ...layout, items: layout.items.map((item) => shapeOf(item, numbers)) };
    case "object":
      return {
        kind: "object",
        fields: layout.fields.map(({ name, layout }) => ({ name, shape: shapeOf(layout, numbers) })),
      };
    default:
      return layout;
  }
}
