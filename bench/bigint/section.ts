/** `--target bigint` on the engines that it is for, and on one whose `bigint` is fast. */
import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { compile, ROOT } from "../../test/engines/compile.js";
import { callOn, selectEngines } from "../../test/engines/engines.js";
import { callOnHermes, describeHermes } from "../../test/engines/hermes.js";
import { median, speedUp } from "../measure/statistics.js";
import { COMMAND } from "../modules.js";
import { duration, table, times, verdict } from "../report/format.js";
import type { Report, Run } from "../sections/section.js";
import { CASES } from "./cases.js";
import type { Pair } from "./race.js";

/** Everywhere but on Hermes, which is only reported. */
const TARGET = 0.95;

async function buildEntry(folder: string): Promise<string> {
  mkdirSync(folder, { recursive: true });
  const requests = {
    bn254: ["bn254-fr", "--formulas", join(ROOT, "bench/formulas/sources/textbook-poseidon.ts")],
    modp2048: ["modp2048"],
  };
  for (const [name, words] of Object.entries(requests)) {
    const flags = ["--target", "bigint", "--out", join(folder, `${name}.ts`)];
    await promisify(execFile)(process.execPath, [COMMAND, "generate", ...words, ...flags]);
  }
  const entry = [
    `import { raceCase } from ${JSON.stringify(join(ROOT, "bench/bigint/cases.ts"))};`,
    ...Object.keys(requests).map((name) => `import * as ${name} from "./${name}.ts";`),
    "export default (name) => raceCase({ bn254, modp2048 }, name);",
  ];
  writeFileSync(join(folder, "entry.ts"), entry.join("\n"));
  await compile(["entry.ts"], folder, { root: folder, bundle: true });
  return "entry.js";
}

export async function bigintTarget(run: Run): Promise<Report> {
  const folder = join(run.folder, "bigint-target");
  const entry = await buildEntry(folder);
  const engines = [
    ...selectEngines(["jitless", "bun"]).map((engine) => ({
      describe: engine.describe,
      race: (name: string): Promise<Pair> => callOn(engine, folder, entry, name),
      judged: true,
    })),
    {
      describe: describeHermes,
      race: (name: string): Promise<Pair> => callOnHermes(folder, entry, name),
      judged: false,
    },
  ];
  const rows: string[][] = [];
  const misses: string[] = [];
  for (const { describe, race, judged } of engines) {
    const engine = await describe();
    for (const [name, { peer }] of Object.entries(CASES).filter(([each]) => run.wanted(each))) {
      const [ours, theirs] = await race(name);
      const ratio = speedUp(ours, theirs);
      const target = judged ? `≥ ${TARGET}×: ${verdict(ratio >= TARGET)}` : "";
      rows.push([engine, name, duration(median(ours)), `${peer} ${duration(median(theirs))}`, times(ratio), target]);
      if (judged && ratio < TARGET) misses.push(`${engine}, ${name}: ≥ ${TARGET}× ${peer}`);
    }
  }
  return { markdown: table(["Engine", "Case", "limbsmith", "Peer", "Speed-up", "Target"], rows), misses };
}
