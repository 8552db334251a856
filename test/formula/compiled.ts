import { expect } from "vitest";
import { buildModule } from "../../generator/generate.js";
import { type GenerateOptions, toSpec } from "../../generator/input/options.js";
import { type Arithmetic, type Loaded, load } from "../support/modules.js";
import { randomProgram } from "./front/random-program.js";
import { type Functions, reduced, runSource, sourcesOf } from "./front/run-source.js";

export type Files = string | Record<string, string>;
export type WithFormulas = Arithmetic & Functions;

export async function compiledText(files: Files, options: GenerateOptions): Promise<string> {
  const spec = { ...toSpec(options), formulas: sourcesOf(files) };
  return (await buildModule(spec, () => {})).module.code;
}

/** Generates a module with these formulas, which proves it, and imports it. */
export async function compiled(files: Files, options: GenerateOptions): Promise<Loaded<WithFormulas>> {
  return load(await compiledText(files, options), options.language === "js" ? "js" : "ts");
}

/** The same module where there is no WebAssembly, so that its JavaScript runs. */
export function withoutWasm(code: string): WithFormulas {
  return load<WithFormulas>(code.replaceAll("(globalThis as", "({} as")).module;
}

/** A value with each `bigint` replaced by what `convert` makes of it. */
export function mapResidues(value, convert) {
  if (typeof value === "bigint") return convert(value);
  if (typeof value !== "object" || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((item) => mapResidues(item, convert));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapResidues(item, convert)]));
}

function readOut(module: WithFormulas, out, like) {
  if (typeof like === "bigint") return module.toBigInt(out);
  if (typeof like !== "object") return out;
  const entries = Object.entries(like).map(([key, item]) => [key, readOut(module, out[key], item)]);
  return Array.isArray(like) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** Checks `name` and `nameInto` against the source, run as plain `bigint`. */
export function expectLikeSource(
  module: WithFormulas,
  source: Functions,
  name: string,
  args: unknown[],
  note = "",
): void {
  const expected = reduced(source[name](...structuredClone(args)), module.MODULUS);
  expect(module[name](...args), note).toEqual(expected);
  const elements = mapResidues(args, module.fromBigInt);
  if (typeof expected === "boolean" || typeof expected === "number") {
    expect(module[`${name}Into`](...elements), note).toBe(expected);
    return;
  }
  const out = mapResidues(expected, () => module.create());
  module[`${name}Into`](out, ...elements);
  expect(readOut(module, out, expected), note).toEqual(expected);
}

/** Compiles several random programs into one module, and compares each back end with their sources. */
export async function checkRandomPrograms(
  modulus: bigint,
  seeds: readonly number[],
  options: GenerateOptions,
  size = 6,
): Promise<void> {
  const programs = seeds.map((seed) => ({ name: `f${seed}`, ...randomProgram(seed, modulus, { size }) }));
  const files = {
    "all.ts": programs.map(({ name }) => `export { f as ${name} } from "./${name}.js";\n`).join(""),
    ...Object.fromEntries(programs.map(({ name, source }) => [`${name}.ts`, source])),
  };
  const only = [
    "MODULUS",
    "create",
    "fromBigInt",
    "toBigInt",
    ...programs.flatMap(({ name }) => [name, `${name}Into`]),
  ];
  const { code, module } = await compiled(files, { ...options, modulus, only });
  const source = runSource(files);
  for (const backEnd of options.wasm ? [module, withoutWasm(code)] : [module]) {
    for (const { name, makeArguments } of programs) {
      for (let round = 0; round < 12; round++)
        expectLikeSource(backEnd, source, name, makeArguments(round), `${name}, round ${round}`);
    }
  }
}
