import { InputError } from "../../../generator/common/errors.js";
import type { GenerateOptions } from "../../../generator/input/options.js";
import { range } from "../../../generator/ir/at.js";
import { compiled, withoutWasm } from "../compiled.js";
import { differenceIn, firstDifference } from "./differential.js";
import { FLAVOURS, libraryProgram } from "./library-program.js";
import { runSource } from "./run-source.js";

/** Compiles a program of each flavour into one module, which proves it, and gives each difference from the sources. */
export async function differencesOfModule(seed: number, modulus: bigint, options: GenerateOptions): Promise<string[]> {
  const programs = FLAVOURS.map((name) => {
    const compiles = ({ source }) => !(differenceIn(source, modulus, []) instanceof InputError);
    const tries = range(20).map((attempt) => libraryProgram(20 * seed + attempt, modulus, name, 3));
    return { name, ...tries.find(compiles) };
  });
  const files = {
    "all.ts": programs.map(({ name }) => `export { f as ${name} } from "./${name}.js";\n`).join(""),
    ...Object.fromEntries(programs.map(({ name, source }) => [`${name}.ts`, source])),
  };
  const { code, module } = await compiled(files, { ...options, modulus, only: FLAVOURS });
  const fallback = options.wasm ? withoutWasm(code) : undefined;
  return programs.flatMap(({ name, source, makeArguments }) => {
    const ways = { module: module[name], ...(fallback && { "without WebAssembly": fallback[name] }) };
    const difference = firstDifference(runSource(source).f, ways, modulus, range(30).map(makeArguments));
    return difference === undefined ? [] : `${difference}\n${source}`;
  });
}
