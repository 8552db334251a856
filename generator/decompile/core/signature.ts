import { type Shape, TYPED_ARRAYS } from "../../formula/program.js";
import { LEAF_TYPES, type LocalKind } from "../../layout/core-spelling.js";
import type { Cursor } from "./cursor.js";

/** A shape whose leaves are yet to be given their numbers, in order. */
export type CoreType = (numberFor: (kind: LocalKind) => number) => Shape;

/** The shape of a type with these leaves. `numberOf` checks that one is of the kind that the type has there. */
export function shapeOf<Leaf>(
  cursor: Cursor,
  type: CoreType,
  leaves: readonly Leaf[],
  numberOf: (leaf: Leaf, kind: LocalKind) => number | undefined,
): Shape {
  const wrong = (): never => cursor.fail("a type does not have the leaves that are listed beside it");
  let count = 0;
  const shape = type((kind) => numberOf(leaves[count++] ?? wrong(), kind) ?? wrong());
  return count === leaves.length ? shape : wrong();
}

function readArray(cursor: Cursor): CoreType {
  const type = cursor.before(cursor.oneOf(["Array", ...TYPED_ARRAYS] as const), ",", "[");
  const widths = {
    residues: cursor.before(cursor.count(), ","),
    integers: cursor.before(cursor.count(), ","),
    exacts: cursor.before(cursor.count(), "]", ","),
  };
  const limits = { slot: widths.residues, variable: widths.integers, exact: widths.exacts, array: 0 };
  const itemType = cursor.before(readType(cursor), ",", "[");
  const fields = cursor.before(
    cursor.list("]", () => cursor.count()),
    ")",
  );
  const item = shapeOf(cursor, itemType, fields, (field, kind) => (field < limits[kind] ? field : undefined));
  return (numberFor) => ({ kind: "array", type, variable: numberFor("variable"), widths, item });
}

export function readType(cursor: Cursor): CoreType {
  for (const [kind, [word, local]] of Object.entries(LEAF_TYPES))
    if (cursor.take(word)) return (numberFor) => ({ kind, [local]: numberFor(local) }) as Shape;
  const word = cursor.before(cursor.oneOf(["tuple", "list", "object", "array"]), "(");
  if (word === "array") return readArray(cursor);
  if (word === "object") {
    const fields = cursor.list(")", () => {
      cursor.expect("[");
      return { name: cursor.before(cursor.string(), ","), type: cursor.before(readType(cursor), "]") };
    });
    return (numberFor) => ({
      kind: "object",
      fields: fields.map(({ name, type }) => ({ name, shape: type(numberFor) })),
    });
  }
  const items = cursor.list(")", () => readType(cursor));
  const spelling = word === "tuple" ? "tuple" : "array";
  return (numberFor) => ({ kind: "list", spelling, items: items.map((item) => item(numberFor)) });
}
