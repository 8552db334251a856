import { gzipSync } from "node:zlib";
import { ts } from "ts-morph";
import type { Progress } from "../compile/best-plan.js";
import { buildModule } from "../generate.js";
import type { FixedSpec } from "../spec/spec.js";
import { type Exports, runAsCommonJs, transpile } from "./load-source.js";

/** The kinds of module, with the flags that `generate` takes for each. */
const KINDS = [
  { kind: "limbs", flags: "", target: "limbs", wasm: false },
  { kind: "wasm", flags: "--wasm", target: "limbs", wasm: true },
  { kind: "bigint", flags: "--target bigint", target: "bigint", wasm: false },
  { kind: "bigint+wasm", flags: "--target bigint --wasm", target: "bigint", wasm: true },
] as const;

export type Kind = (typeof KINDS)[number]["kind"];

export interface KindOfModule {
  readonly kind: Kind;
  readonly flags: string;
  /** Of the module with only the compared functions, as JavaScript without comments or indentation. */
  readonly gzippedBytes: number;
}

export interface LoadedKind extends KindOfModule {
  readonly exports: Exports;
}

/** Generates, proves and loads each kind of module with these functions. */
export async function buildKinds(spec: FixedSpec, only: readonly string[], progress: Progress): Promise<LoadedKind[]> {
  const loaded: LoadedKind[] = [];
  for (const { kind, flags, target, wasm } of KINDS) {
    const request: FixedSpec = { ...spec, only: only.toSorted(), target, wasm, vectors: false, language: "ts" };
    progress(`generating the ${kind} module`);
    const { code } = (await buildModule(request, () => {})).module;
    const bare = transpile(code, "module.ts", ts.ModuleKind.ESNext).replace(/^ +/gm, "");
    const module = { exports: {} };
    runAsCommonJs(bare, `${kind}.js`, module);
    loaded.push({ kind, flags, gzippedBytes: gzipSync(bare, { level: 9 }).length, exports: module.exports });
  }
  return loaded;
}
