import type { Shape } from "../../formula/program.js";
import { isInteger, partsOf } from "../../formula/shapes.js";
import { enclose, stringLiteral } from "./literals.js";

const isName = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key) && key !== "__proto__";

export function keyOf(key: number | string): string {
  return isName(String(key)) ? String(key) : `[${typeof key === "number" ? key : stringLiteral(key)}]`;
}

export function access(path: string, key: number | string): string {
  return isName(String(key)) ? `${path}.${key}` : `${path}${keyOf(key)}`;
}

function arrayOf(item: string): string {
  return `${item.startsWith("readonly") ? `(${item})` : item}[]`;
}

/** @param use whether the function only reads the value, writes into its elements, makes it, or fills it for every index */
export function typeOf(
  shape: Shape,
  residue: "bigint" | "Element" | "Vector",
  use: "reads" | "fills" | "makes" | "collects",
): string {
  if (shape.kind === "residue") return residue;
  if (shape.kind === "exact") return "bigint";
  if (shape.kind === "array") {
    if (shape.type !== "Array") return shape.type;
    const reads = use === "reads";
    return `${reads ? "readonly " : ""}${arrayOf(typeOf(shape.item, residue, reads ? use : "makes"))}`;
  }
  if (use === "collects" && isInteger(shape)) return shape.kind === "boolean" ? "Uint8Array" : "Int32Array";
  if (shape.kind !== "list" && shape.kind !== "object") return shape.kind;
  const parts = partsOf(shape).map(([key, part]) => ({ key, part, type: typeOf(part, residue, use) }));
  if (shape.kind === "object") {
    const fields = parts.map(({ key, type }) => `${keyOf(key)}: ${type}`);
    return parts.length === 0 ? "Record<string, never>" : enclose("{", fields, "}");
  }
  const assigned = use === "makes" || (use === "fills" && parts.some(({ part }) => isInteger(part)));
  const types = parts.map(({ type }) => type);
  const uniform = shape.spelling === "array" && new Set(types).size === 1;
  const list = uniform ? arrayOf(types[0] ?? "") : enclose("[", types, "]");
  return assigned ? list : `readonly ${list}`;
}
