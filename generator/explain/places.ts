import type { Origin } from "../formula/program.js";
import { inert } from "../spec/quoted-source.js";

/** Each different place as `file:line`, in order. */
export function spellPlaces(origins: readonly Origin[]): string[] {
  const sorted = origins.toSorted((x, y) => Number(x.file > y.file) - Number(x.file < y.file) || x.line - y.line);
  return [...new Set(sorted.map(({ file, line }) => `${inert(file)}:${line}`))];
}
