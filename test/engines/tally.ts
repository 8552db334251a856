/** How arguments reach an engine, and how what it found is shown. */
import type { Tally } from "./check-bigint.js";

/** A value as source text. */
export function literal(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (ArrayBuffer.isView(value)) return `new ${value.constructor.name}([${value}])`;
  if (Array.isArray(value)) return `[${value.map(literal)}]`;
  if (typeof value !== "object" || value === null) return String(value);
  return `{${Object.entries(value).map(([key, item]) => `${key}: ${literal(item)}`)}}`;
}

/** Prints a line for an engine, and gives whether all passed. */
export function reportTally(engine: string, subject: string, { checks, failures }: Tally): boolean {
  for (const failure of failures.slice(0, 20)) console.error(`FAIL ${failure}`);
  console.log(`${engine}: ${checks - failures.length} of ${checks} checks passed ${subject}`);
  return failures.length === 0;
}
