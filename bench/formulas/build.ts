/** Generates and bundles what the formula benchmarks time. Each entrant is a bundle, so none shares code with another. */
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { promisify } from "node:util";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { constantsJson } from "../../examples/poseidon/grain.js";
import { ROOT } from "../../test/engines/compile.js";
import { COMMAND } from "../modules.js";
import { BROWSER_BUILDS } from "./browser-builds.js";
import type { Case, Peer, Variant } from "./cases.js";

export type Platform = "node" | "browser";

export const RACE = "bench/formulas/race.js";

export const ourPath = ({ workload }: Case, { wasm }: Variant): string =>
  `formulas/${workload}${wasm ? "-wasm" : ""}.js`;
export const peerPath = (peer: Peer, platform: Platform): string => `formulas/${platform}/${peer}.js`;

/** Outside a browser these load their own files, so they stay where they are installed. */
const INSTALLED = ["circomlibjs", "libsodium-wrappers", "mcl-wasm", "tiny-secp256k1"];

async function bundle(source: string, outfile: string, options: BuildOptions = {}): Promise<void> {
  await build({
    entryPoints: [join(ROOT, source)],
    outfile,
    bundle: true,
    format: "esm",
    target: "es2022",
    ...options,
  });
}

/** Its constants are too bulky to check in. */
function writePoseidon16(folder: string): string {
  const permutation = relative(folder, join(ROOT, "examples/poseidon/permutation.js")).replaceAll("\\", "/");
  const source = `import json from "./constants16.json" with { type: "json" };
import { permute } from "${permutation}";

const CONSTANTS = {
  roundConstants: json.roundConstants.map((row) => row.map((text) => BigInt(text))),
  matrix: json.matrix.map((row) => row.map((text) => BigInt(text))),
};

export function poseidon16(inputs: [${Array(16).fill("bigint").join(", ")}]): bigint {
  return permute([0n, ...inputs], CONSTANTS)[0]!;
}
`;
  writeFileSync(join(folder, "constants16.json"), constantsJson(16));
  writeFileSync(join(folder, "formula16.ts"), source);
  return join(folder, "formula16.ts");
}

/** The example's checked-in module if that is the one wanted, and otherwise a new one. */
async function moduleOf(one: Case, { wasm }: Variant, folder: string): Promise<string> {
  const example = join(ROOT, "examples", one.example);
  const wide = one.workload === "poseidon16";
  if (wasm && !wide) return join(example, "fast.ts");
  const out = join(folder, `${one.workload}-module.ts`);
  const formulas = wide ? writePoseidon16(folder) : join(example, "formula.ts");
  const flags = ["--formulas", formulas, "--out", out, ...(wasm ? ["--wasm"] : [])];
  await promisify(execFile)(process.execPath, [COMMAND, "generate", one.modulus, ...flags]);
  return out;
}

async function buildOurs(one: Case, variant: Variant, folder: string): Promise<void> {
  const path = await moduleOf(one, variant, folder);
  const module: Plugin = {
    name: "module",
    setup: ({ onResolve }) => onResolve({ filter: /fast\.js$/ }, () => ({ path })),
  };
  await bundle(`examples/${one.example}/${one.call[0]}.js`, join(folder, ourPath(one, variant)), { plugins: [module] });
}

function buildPeer(peer: Peer, platform: Platform, folder: string): Promise<void> {
  const options = platform === "node" ? { platform, external: INSTALLED } : { platform, plugins: [BROWSER_BUILDS] };
  return bundle(`bench/formulas/peers/${peer}.ts`, join(folder, peerPath(peer, platform)), options);
}

export async function buildCases(
  cases: readonly Case[],
  platforms: readonly Platform[],
  folder: string,
): Promise<void> {
  const peers = [...new Set<Peer>(["noble", ...cases.flatMap(({ peers }) => peers)])];
  await Promise.all([
    bundle("bench/formulas/race.ts", join(folder, RACE)),
    ...cases.flatMap((one) => one.variants.map((variant) => buildOurs(one, variant, folder))),
    ...platforms.flatMap((platform) => peers.map((peer) => buildPeer(peer, platform, folder))),
  ]);
}
