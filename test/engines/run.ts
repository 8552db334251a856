/** `npm run test:engines [-- ENGINE…]`: generated modules against plain `bigint`, on every engine. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type GenerateOptions, generate, PRESETS } from "../../generator/index.js";
import type { Findings, Plan } from "./check-modules.js";
import { compile, scratchFolder, sourcesIn } from "./compile.js";
import { callOn, selectEngines } from "./engines.js";

const preset = (name: string) => PRESETS.find((candidate) => candidate.name === name)?.value ?? 0n;
const sized = (bits: bigint) => [3n, (1n << bits) - 189n, 6n ** (bits / 3n)];

const CHECKED_IN: Record<string, bigint[]> = {
  ...Object.fromEntries(
    ["goldilocks", "curve25519-fp", "secp256k1-fp", "p256-fp", "bn254-fr", "bls12-381-fp", "p521-fp", "modp2048"].map(
      (name) => [name, [preset(name)]],
    ),
  ),
  even256: [10n ** 77n],
  bits256: sized(256n),
  bits2048: sized(2048n),
  "bn254-fr-wasm": [preset("bn254-fr")],
  "modp2048-wasm": [preset("modp2048")],
};

/** The kinds that generated/ has none of. */
const FRESH: Record<string, GenerateOptions> = {
  "barrett-tiled": { modulus: 10n ** 300n },
  "barrett-wasm": { modulus: 10n ** 77n, wasm: true },
  "solinas-wasm": { modulus: preset("curve25519-fp"), wasm: true },
  "bits256-wasm": { bits: 256, wasm: true },
};

async function buildModules(folder: string): Promise<Plan["modules"]> {
  await compile([...sourcesIn("generated"), "test/engines/check-modules.ts", "test/engines/check-field.ts"], folder);
  mkdirSync(join(folder, "fresh"));
  const moduli = new Map(Object.entries(CHECKED_IN).map(([name, values]) => [`generated/${name}.js`, values]));
  for (const [name, options] of Object.entries(FRESH)) {
    writeFileSync(join(folder, `fresh/${name}.js`), (await generate({ ...options, language: "js" })).code);
    moduli.set(`fresh/${name}.js`, options.bits ? sized(BigInt(options.bits)) : [options.modulus as bigint]);
  }
  return [...moduli].map(([path, values]) => ({ path, moduli: values.map(String), wasm: path.endsWith("-wasm.js") }));
}

async function main(ids: string[]) {
  const engines = selectEngines(ids);
  const names = await Promise.all(engines.map((engine) => engine.describe()));
  const folder = scratchFolder("engines");
  const modules = await buildModules(folder);
  let passed = true;
  for (const [i, engine] of engines.entries()) {
    const { backend, forbidsEval } = engine;
    // Without a JIT there is no optimiser to wait for.
    const plan: Plan = { modules, backend, forbidsEval, effort: engine.id === "jitless" ? 1e5 : 1e7 };
    const { checks, failures } = await callOn<Findings>(engine, folder, "test/engines/check-modules.js", plan);
    for (const failure of failures.slice(0, 20)) console.error(`FAIL ${failure}`);
    console.log(
      `${names[i]}: ${checks - failures.length} of ${checks} checks passed in ${modules.length} modules (backend "${backend}")`,
    );
    passed &&= failures.length === 0;
  }
  return passed;
}

try {
  process.exitCode = (await main(process.argv.slice(2))) ? 0 : 1;
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 1;
}
