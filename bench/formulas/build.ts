/** Generates and bundles what the formula benchmarks time. Each entrant is a bundle, so none shares code with another. */
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { ROOT } from "../../test/engines/compile.js";
import { COMMAND } from "../modules.js";
import { BROWSER_BUILDS } from "./browser-builds.js";
import { type Case, isPackage, type Package } from "./cases.js";
import { formulasOf, KINDS, type Kind, SUBJECTS, type Subject, type SubjectName } from "./subjects.js";

export type Platform = "node" | "browser";

export const RACE = "bench/formulas/race.js";

export const ourPath = (subject: SubjectName, kind: Kind | "source"): string => `formulas/${subject}-${kind}.js`;
export const peerPath = (peer: Package, platform: Platform): string => `formulas/${platform}/${peer}.js`;

/** Outside a browser these load their own files, so they stay where they are installed. */
const INSTALLED = ["circomlibjs", "ffjavascript", "kzg-wasm", "libsodium-wrappers", "mcl-wasm", "tiny-secp256k1"];

async function bundle(source: string, outfile: string, options: BuildOptions = {}): Promise<void> {
  await build({ entryPoints: [source], outfile, bundle: true, format: "esm", target: "es2022", ...options });
}

export const modulePath = (name: SubjectName, kind: Kind, folder: string): string =>
  join(folder, `${name}-${kind}-module.ts`);

/** Generates the module with the built command, and gives its path. */
export async function generate(name: SubjectName, kind: Kind, folder: string): Promise<string> {
  const { modulus, only } = SUBJECTS[name];
  const out = modulePath(name, kind, folder);
  const flags = ["--formulas", formulasOf(name, folder), "--only", only.join(), "--out", out, ...KINDS[kind]];
  await promisify(execFile)(process.execPath, [COMMAND, "generate", modulus, ...flags]);
  return out;
}

/** An example's checked-in module if that is the one wanted, and otherwise one that this build makes once. */
export async function moduleOf(name: SubjectName, kind: Kind, folder: string): Promise<string> {
  const { formulas }: Subject = SUBJECTS[name];
  if (kind === "wasm" && `${formulas}`.endsWith("/formula.ts")) return join(ROOT, `${formulas}`, "../fast.ts");
  return existsSync(modulePath(name, kind, folder)) ? modulePath(name, kind, folder) : generate(name, kind, folder);
}

export async function buildOurs(name: SubjectName, kind: Kind | "source", folder: string): Promise<void> {
  const { entry, formulas }: Subject = SUBJECTS[name];
  const path = kind === "source" ? formulasOf(name, folder) : await moduleOf(name, kind, folder);
  const replaced = join(ROOT, `${formulas}`.replace(/\/formula\.ts$/, "/fast.ts").replace(/ts$/, "js"));
  const module: Plugin = {
    name: "module",
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\./ }, (found) => (join(found.resolveDir, found.path) === replaced ? { path } : undefined)),
  };
  await bundle(entry ? join(ROOT, entry) : path, join(folder, ourPath(name, kind)), { plugins: [module] });
}

function buildPeer(peer: Package, platform: Platform, folder: string): Promise<void> {
  const options = platform === "node" ? { platform, external: INSTALLED } : { platform, plugins: [BROWSER_BUILDS] };
  return bundle(join(ROOT, `bench/formulas/peers/${peer}.ts`), join(folder, peerPath(peer, platform)), options);
}

/** Builds what these cases need on this platform and the build lacks, with one process a core. */
export async function buildCases(cases: readonly Case[], platform: Platform, folder: string): Promise<void> {
  const tasks = new Map<string, () => Promise<void>>();
  for (const { subject, kind, peers } of cases) {
    for (const one of [kind, ...peers]) {
      if (isPackage(one)) tasks.set(peerPath(one, platform), () => buildPeer(one, platform, folder));
      else tasks.set(ourPath(subject, one), () => buildOurs(subject, one, folder));
    }
  }
  const missing = [...tasks].filter(([path]) => !existsSync(join(folder, path)));
  async function work(): Promise<void> {
    for (let next = missing.pop(); next; next = missing.pop()) await next[1]();
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  await bundle(join(ROOT, "bench/formulas/race.ts"), join(folder, RACE));
}
