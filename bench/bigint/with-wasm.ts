/** Powers with `--target bigint --wasm`, against `--wasm` alone, on each engine. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "../../generator/index.js";
import { compile, ROOT } from "../../test/engines/compile.js";
import { callOn, selectEngines } from "../../test/engines/engines.js";
import { speedUp } from "../measure/statistics.js";
import { table, times } from "../report/format.js";
import type { Report, Run } from "../sections/section.js";
import type { Pair } from "./race.js";
import type { Operation } from "./with-wasm-cases.js";

const TARGET = 0.95;
const ENGINES = ["node", "node-current", "bun", "chromium", "firefox"];

const CASES: Readonly<Record<string, readonly Operation[]>> = {
  "bn254-fr": ["`modPowVartime`", "`modPowVartime`, e = 65537", "`powVartime`", "`fixedBase`"],
  "secp256k1-fp": ["`modSqrt`"],
  modp2048: ["`modPowVartime`", "`modPowVartime`, e = 65537"],
};

/** A bundle that races an operation of the two modules for a preset. */
async function buildEntry(folder: string, modulus: string): Promise<string> {
  mkdirSync(folder, { recursive: true });
  for (const target of ["bigint", "limbs"] as const) {
    writeFileSync(join(folder, `${target}.ts`), (await generate({ modulus, target, wasm: true })).code);
  }
  const entry = [
    `import { raceOperation } from ${JSON.stringify(join(ROOT, "bench/bigint/with-wasm-cases.ts"))};`,
    'import * as small from "./bigint.ts";',
    'import * as onLimbs from "./limbs.ts";',
    "export default (operation) => raceOperation(small, onLimbs, operation);",
  ];
  writeFileSync(join(folder, "entry.ts"), entry.join("\n"));
  await compile(["entry.ts"], folder, { root: folder, bundle: true });
  return "entry.js";
}

export async function bigintWithWasm(run: Run): Promise<Report> {
  const engines = selectEngines(ENGINES);
  const names = await Promise.all(engines.map((engine) => engine.describe()));
  const rows: string[][] = [];
  const misses: string[] = [];
  for (const [modulus, all] of Object.entries(CASES)) {
    const operations = all.filter((operation) => run.wanted(`${operation}, ${modulus}`));
    if (operations.length === 0) continue;
    const folder = join(run.folder, "bigint-with-wasm", modulus);
    const entry = await buildEntry(folder, modulus);
    for (const operation of operations) {
      const row = [`${operation}, ${modulus}`];
      for (const [i, engine] of engines.entries()) {
        const ratio = speedUp(...(await callOn<Pair>(engine, folder, entry, operation)));
        if (ratio < TARGET) misses.push(`${names[i]}, ${row[0]}: ≥ ${TARGET}× --wasm`);
        row.push(times(ratio));
      }
      rows.push(row);
    }
  }
  return { markdown: table([`Speed against \`--wasm\` (target ≥ ${TARGET}×)`, ...names], rows), misses };
}
