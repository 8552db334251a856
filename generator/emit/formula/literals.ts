import type { Origin } from "../../formula/program.js";
import type { Plain } from "../../layout/formula-runtime.js";
import { indent, LINE_WIDTH } from "../../text/format.js";

/** A string literal on one line, with nothing in it that a reader cannot see. */
export function stringLiteral(text: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (hidden) =>
    hidden.split("").map(escaped).join(""),
  );
}

/** The source line that a run-time error names. */
export function placeLiteral({ file, line }: Origin): string {
  return stringLiteral(`${file}:${line}`);
}

/** A `bigint` that may stand beside any operator. */
export function exactLiteral(value: bigint): string {
  const size = value < 0n ? -value : value;
  const digits = size < 1n << 32n ? `${size}n` : `0x${size.toString(16)}n`;
  return value < 0n ? `(-${digits})` : digits;
}

export function enclose(open: string, items: readonly string[], close: string): string {
  const line = open === "{" && items.length > 0 ? `{ ${items.join(", ")} }` : `${open}${items.join(", ")}${close}`;
  return line.length <= LINE_WIDTH - 20 && !line.includes("\n")
    ? line
    : `${open}\n${indent(items.join(",\n"))},\n${close}`;
}

export function plainLiteral(value: Plain): string {
  if (typeof value !== "object") return typeof value === "string" ? stringLiteral(value) : String(value);
  if (Array.isArray(value)) return enclose("[", value.map(plainLiteral), "]");
  const fields = Object.entries(value).map(([name, field]) => `${name}: ${plainLiteral(field)}`);
  return enclose("{", fields, "}");
}
