import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";
import type * as SizedExports from "../../generated/bits256.js";
import type { GenerateOptions } from "../../generator/index.js";

export type { Element, Loose, Wide } from "../../generated/bits256.js";

/** A fixed module, or a context of a limb-count module. */
export interface Arithmetic extends Omit<SizedExports.Context, "REDUCTION"> {
  readonly REDUCTION: "montgomery" | "barrett" | "solinas";
  sqrt?(out: SizedExports.Element, a: SizedExports.Element): boolean;
  isSquare?(a: SizedExports.Element): boolean;
  modSqrt?(x: bigint): bigint | undefined;
  backend?(): "wasm" | "js";
}

export type Sized = typeof SizedExports;

/** A module's text, and what importing it gives. */
export interface Loaded<Exports = Arithmetic> {
  readonly code: string;
  readonly module: Exports;
}

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

/** The names of the modules in generated/. */
export const CHECKED_IN: readonly string[] = readdirSync(join(ROOT, "generated")).map((file) => file.slice(0, -3));

/** Runs `use` on a new folder, which is removed afterwards. */
export function inTemporaryFolder<Result>(use: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "limbsmith-"));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function stripTypes(code: string, format: "esm" | "cjs" = "esm"): string {
  return transformSync(code, { loader: "ts", target: "es2020", format }).code;
}

/** A new instance of a module, loaded by Node itself: `require` is out of the reach of the test runner's transform. */
export function load<Exports = Arithmetic>(code: string, language: "ts" | "js" = "ts"): Loaded<Exports> {
  return inTemporaryFolder((folder) => {
    const file = join(folder, "module.mjs");
    writeFileSync(file, language === "ts" ? stripTypes(code) : code);
    return { code, module: createRequire(file)(file) };
  });
}

/** The generator is imported on first use, so tests of checked-in modules do not wait for it. */
export async function fresh<Exports = Arithmetic>(options: GenerateOptions): Promise<Loaded<Exports>> {
  const { generate } = await import("../../generator/index.js");
  return load((await generate(options)).code);
}

export function checkedInText(name: string): string {
  return readFileSync(join(ROOT, "generated", `${name}.ts`), "utf8");
}

export function checkedIn<Exports = Arithmetic>(name: string): Loaded<Exports> {
  return load(checkedInText(name));
}

/** The contexts that a limb-count module has for m: Barrett, and Montgomery if m is odd. */
export function contextsFor(sized: Sized, m: bigint): Arithmetic[] {
  return m % 2n === 1n ? [sized.createMontgomery(m), sized.createBarrett(m)] : [sized.createBarrett(m)];
}

export const isSized = (module: Arithmetic | Sized): module is Sized => "MAX_BITS" in module;
