/**
 * `npm run test:engines [-- ENGINE… FILE.jsonl…]`: generated modules against plain `bigint`, on every engine, and on each
 * instruction set that it has. Files of known answers run through the limb-count modules with WebAssembly, outside browsers.
 */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type GenerateOptions, generate, PRESETS } from "../../generator/index.js";
import { readCases } from "../modules/answers/cases.js";
import { checkBigintTarget } from "./bigint-target.js";
import type { Findings, Plan, Subject } from "./check-modules.js";
import { compile, scratchFolder, sourcesIn } from "./compile.js";
import { callOn, ENGINES, type Engine, selectEngines } from "./engines.js";
import { checkLanguageOn } from "./language.js";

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
  "full-limbs-wasm": { modulus: preset("secp256k1-fr"), wasm: true },
  "all-sets-wasm": { modulus: 3n ** 330n + 2n, wasm: true },
  "bits256-wasm": { bits: 256, wasm: true },
  "bits1024-wasm": { bits: 1024, wasm: true },
  "bigint-wasm": { modulus: preset("bn254-fr"), target: "bigint", wasm: true },
  "full-limbs-bigint-wasm": { modulus: preset("secp256k1-fr"), target: "bigint", wasm: true },
  "all-sets-bigint-wasm": { modulus: 3n ** 330n + 2n, target: "bigint", wasm: true },
  "bits1024-bigint-wasm": { bits: 1024, target: "bigint", wasm: true },
};

/** Only known answers need these. */
const LARGE: Record<string, GenerateOptions> = {
  "bits2048-wasm": { bits: 2048, wasm: true },
  "bits4096-wasm": { bits: 4096, wasm: true },
};

const EXAMPLES = ["poseidon", "x25519"] as const;
const VECTORS = "test/modules/vectors/check-engine.ts";
const INSTRUCTIONS = ["simd", "fma", "wide"];

function setsIn(code: string): Subject["sets"] {
  const binaries = { plain: /WASM_BINARY|FORMULAS_ON_INT64/, fma: /WASM_FMA_BINARY/, wide: /WASM_WIDE_BINARY|ON_WIDE/ };
  return Object.entries(binaries).flatMap(([set, pattern]) => (pattern.test(code) ? set : []));
}

/** The known answers that a limb-count module is the smallest for. Contexts have no square roots. */
function answersFor(bits: number, files: string[]): Subject["answers"] {
  const sizes = Object.values({ ...FRESH, ...LARGE }).flatMap((options) => options.bits ?? []);
  return files
    .flatMap((file) => readCases(file, process.env.INIT_CWD ?? "."))
    .filter(({ op, m, operands }) => op !== "sqrt" && m > 1n && (op !== "exp" || operands[1] >= 0n))
    .filter(({ m }) => sizes.find((size) => m >> BigInt(size) === 0n) === bits)
    .map((known) => JSON.parse(JSON.stringify(known, (_, value) => (typeof value === "bigint" ? `${value}` : value))));
}

async function buildModules(folder: string, files: string[]): Promise<Subject[]> {
  await compile([...sourcesIn("generated"), ...EXAMPLES.map((example) => `examples/${example}/fast.ts`)], folder);
  await compile(["test/engines/check-modules.ts"], folder, { bundle: true });
  mkdirSync(join(folder, "fresh"));
  const subjects = [
    ...Object.entries(CHECKED_IN).map(([name, moduli]) => ({ path: `generated/${name}.js`, moduli })),
    ...EXAMPLES.map((example) => ({ path: `examples/${example}/fast.js`, moduli: [], example })),
  ];
  for (const [name, options] of Object.entries({ ...FRESH, ...(files.length > 0 && LARGE) })) {
    const { bits, modulus } = options;
    const path = `fresh/${name}.js`;
    writeFileSync(join(folder, path), (await generate({ ...options, language: "js" })).code);
    const moduli = name in LARGE ? [] : bits ? sized(BigInt(bits)) : [modulus];
    subjects.push({ path, moduli, answers: bits && answersFor(bits, files) });
  }
  return subjects.map((subject) => ({
    ...subject,
    moduli: subject.moduli.map(String),
    sets: setsIn(readFileSync(join(folder, subject.path), "utf8")),
  }));
}

/** The parts that are one bundle each, and so also run on Hermes. */
async function checkBundles(engines: readonly Engine[], onHermes: boolean): Promise<boolean> {
  const passed = [await checkBigintTarget(engines, onHermes), await checkLanguageOn(engines, onHermes)];
  return passed.every(Boolean);
}

async function main(args: string[]) {
  const files = args.filter((arg) => arg.endsWith(".jsonl"));
  const ids = args.filter((arg) => !files.includes(arg));
  // Hermes is for --target bigint alone.
  const others = ids.filter((id) => id !== "hermes");
  if (ids.length > 0 && others.length === 0) return checkBundles([], true);
  const engines = selectEngines(others);
  const names = await Promise.all(engines.map((engine) => engine.describe()));
  const folder = scratchFolder("engines");
  const modules = await buildModules(folder, files);
  await compile([VECTORS], folder, { bundle: true });
  const unused = new Set(engines.length === ENGINES.length ? INSTRUCTIONS : []);
  let passed = true;
  for (const [i, engine] of engines.entries()) {
    const { backend, forbidsEval } = engine;
    // Without a JIT there is no optimiser to wait for.
    const plan: Plan = { modules, backend, forbidsEval, effort: engine.id === "jitless" ? 1e5 : 1e7 };
    const own = await callOn<Findings>(engine, folder, "test/engines/check-modules.js", plan);
    const rounds = engine.id === "jitless" ? 1 : 3;
    const vectors = await callOn<Findings>(engine, folder, VECTORS.replace(/ts$/, "js"), { rounds });
    const [checks, failures, used] = [own.checks + vectors.checks, [...own.failures, ...vectors.failures], own.used];
    for (const failure of failures.slice(0, 20)) console.error(`FAIL ${failure}`);
    console.log(
      `${names[i]}: ${checks - failures.length} of ${checks} checks passed in ${modules.length} modules (${[backend, ...used].join(", ")})`,
    );
    passed &&= failures.length === 0;
    for (const name of used) unused.delete(name);
  }
  for (const name of unused) console.error(`FAIL no engine ran "${name}"`);
  const bundled = await checkBundles(engines, ids.length === 0 || ids.includes("hermes"));
  return passed && bundled && unused.size === 0;
}

try {
  process.exitCode = (await main(process.argv.slice(2))) ? 0 : 1;
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 1;
}
