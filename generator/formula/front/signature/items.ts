import type { ArrayType, Form, Stock } from "../arrays/stock.js";
import type { Layout } from "../lower/layout.js";

export function outerType({ type }: Stock): Exclude<ArrayType, "Object"> {
  if (type === "Object") throw new Error("internal error: a box in an argument or a result");
  return type;
}

function layoutOf(stock: Stock, form: Form | undefined, path: string): Layout {
  switch (form?.kind) {
    case undefined:
    case "residue": {
      const exact = stock.isArgument ? stock.column(path, "exact") : undefined;
      return { kind: "residue", node: stock.column(path, "residue"), exact };
    }
    case "number":
    case "boolean":
      return { kind: form.kind, node: stock.column(path, "integer") };
    case "array": {
      const owner = form.stock.root;
      return {
        kind: "array",
        type: outerType(owner),
        node: stock.column(path, "integer"),
        owner,
        item: itemLayout(owner),
      };
    }
    case "list":
    case "object": {
      const fields = [...form.fields].map(([key, field]) => ({
        name: String(key),
        layout: layoutOf(stock, field, `${path}/${key}`),
      }));
      if (form.kind === "object") return { kind: "object", fields };
      return { kind: "list", spelling: form.isTuple ? "tuple" : "array", items: fields.map(({ layout }) => layout) };
    }
    default:
      throw new Error("internal error: an argument or a result holds what cannot cross");
  }
}

/** Where an entry of an argument or a result has its leaves. */
export function itemLayout(stock: Stock): Layout {
  return layoutOf(stock, stock.form, "");
}
