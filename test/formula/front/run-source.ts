import { transformSync } from "esbuild";
import * as runtime from "../../../generator/formula/runtime.js";
import { type FormulaFile, type FormulaSources, resolveImport } from "../../../generator/spec/formula-sources.js";

// biome-ignore lint/suspicious/noExplicitAny: a formula can take and give anything
export type Functions = Record<string, (...args: any[]) => any>;

/** A text is the file `formula.ts`. The first of several files is the one that the user named. */
export function sourcesOf(files: string | Record<string, string>): FormulaSources {
  const entries = Object.entries(typeof files === "string" ? { "formula.ts": files } : files);
  return entries.map(([path, text]) => ({ path, text })) as unknown as FormulaSources;
}

/** Runs formula files as the plain `bigint` code that they are, and gives the exports of the first. */
export function runSource(files: string | Record<string, string>): Functions {
  const sources = sourcesOf(files);
  const loaded = new Map<string, unknown>();
  const load = ({ path, text }: FormulaFile) => {
    if (path.endsWith(".json")) return JSON.parse(text);
    const module = { exports: {} };
    const require = (specifier: string) => {
      if (specifier === "limbsmith/formula") return runtime;
      const file = resolveImport(sources, path, specifier) as FormulaFile;
      if (!loaded.has(file.path)) loaded.set(file.path, load(file));
      return loaded.get(file.path);
    };
    const { code } = transformSync(text, { loader: "ts", format: "cjs" });
    new Function("module", "require", `"use strict";${code}`)(module, require);
    return module.exports;
  };
  return load(sources[0]);
}

/** What a compiled formula gives where its source gives `value`: each `bigint` in [0, m), and no −0. */
export function reduced(value: unknown, modulus: bigint): unknown {
  if (typeof value === "bigint") return ((value % modulus) + modulus) % modulus;
  if (typeof value === "number") return value + 0;
  if (Array.isArray(value)) return Array.from(value, (item) => reduced(item, modulus));
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, reduced(item, modulus)]));
}
