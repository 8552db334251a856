/** `npm run bench:engines`: how many times faster than `bigint` the modules are on each engine. */
import { compile } from "../test/engines/compile.js";
import { ENGINES, selectEngines } from "../test/engines/engines.js";
import { buildBenchmarks } from "./modules.js";
import { readOptions } from "./options.js";
import { duration, table, times } from "./report/format.js";
import { publish } from "./report/publish.js";
import { type Case, ours, peers, runCase } from "./sections/comparison.js";
import { preset, type Subject } from "./sections/subjects.js";

function casesOf({ name, modulus, plain, wasm }: Subject): Case[] {
  return [
    { modulus, ours: [ours(`\`mul\`, ${name}`, "mul", plain)], peers: peers("mul", "bigint") },
    {
      modulus,
      ours: [
        ours(`\`powVartime\`, ${name}`, "powVartime", plain),
        ours(`\`powVartime\`, ${name}, \`--wasm\``, "powVartime", wasm),
      ],
      peers: peers("powVartime", "noble"),
    },
  ];
}

const ids = ENGINES.map(({ id }) => id);
const { parts, write, wanted } = readOptions("bench:engines", ids);
const engines = selectEngines(parts);
if (write && engines.length < ENGINES.length) throw new Error("--write needs the whole table, so name no engine.");
const names = await Promise.all(engines.map((engine) => engine.describe()));

const folder = await buildBenchmarks();
// A page cannot resolve a package's name, so the two files that import packages are bundled.
await compile(["bench/measure/race.ts", "bench/contenders/noble.ts"], folder, { bundle: true });

const lines: string[][] = [];
for (const one of [preset("bn254-fr"), preset("modp2048")].flatMap(casesOf)) {
  if (!one.ours.some(({ name }) => wanted(name))) continue;
  const cells = one.ours.map(({ name }) => [name]);
  for (const engine of engines) {
    for (const [i, { nanoseconds, peers }] of (await runCase(one, folder, engine)).entries()) {
      cells[i]?.push(...[...peers.values()].map(({ speedUp }) => `${duration(nanoseconds)} (${times(speedUp)})`));
    }
  }
  lines.push(...cells);
}
publish("engines", "npm run bench:engines", table(["Case", ...names], lines), write);
