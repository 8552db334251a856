import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import type { FormulaProgram } from "../../../generator/formula/program.js";

/** A module that a release of its format wrote, and what its `verify` said of each function. */
export interface FrozenModule {
  readonly name: string;
  readonly code: string;
  readonly statuses: Record<string, string>;
}

/** Source files, and the digest of the program that the same release made of them. Null if it refused them. */
export interface FrozenSource {
  readonly name: string;
  readonly modulus: string;
  readonly files: Record<string, string>;
  readonly digest: string | null;
}

function unpack<Item>(name: string): Item[] {
  return JSON.parse(brotliDecompressSync(readFileSync(new URL(name, import.meta.url))).toString());
}

export const frozenModules = (format: number): FrozenModule[] => unpack(`../format-${format}/modules.json.br`);
export const frozenSources = (): FrozenSource[] => unpack("sources.json.br");

/** A digest of all that a proof depends on. Places in the source and the names of locals are left out. */
export function digestOfProgram({ formulas }: FormulaProgram): string {
  const meanings = formulas.map(({ name, parameters, result, body, slots, variables, tables, integerTables }) => [
    name,
    parameters.map(({ shape }) => shape),
    result,
    body,
    [slots.length, variables.length],
    [...tables, ...integerTables].map(({ entries }) => entries),
  ]);
  const text = JSON.stringify(meanings, (_, value) => {
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value !== "object" || Array.isArray(value)) return value;
    const isKept = (key: string) =>
      key !== "origin" && (key !== "name" || "shape" in value) && value[key] !== undefined;
    return Object.fromEntries(
      Object.keys(value)
        .filter(isKept)
        .sort()
        .map((key) => [key, value[key]]),
    );
  });
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}
