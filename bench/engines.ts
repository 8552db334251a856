/** `npm run bench:engines`: how the modules fare on each engine. */
import { compile } from "../test/engines/compile.js";
import { ENGINES, selectEngines } from "../test/engines/engines.js";
import { powersOn } from "./engines/powers.js";
import { presetsOn } from "./engines/presets.js";
import { buildBenchmarks } from "./modules.js";
import { readOptions } from "./options.js";
import { publish } from "./report/publish.js";

const TABLES = { engines: presetsOn, "engine-powers": powersOn };

const ids = ENGINES.map(({ id }) => id);
const { parts, write, wanted } = readOptions("bench:engines", ids);
const engines = selectEngines(parts);
if (write && engines.length < ENGINES.length) throw new Error("--write needs the whole table, so name no engine.");
// A missing engine is reported before anything is timed.
await Promise.all(engines.map((engine) => engine.describe()));

const folder = await buildBenchmarks();
// A page cannot resolve a package's name, so the two files that import packages are bundled.
await compile(["bench/measure/race.ts", "bench/contenders/noble.ts"], folder, { bundle: true });

const misses: string[] = [];
for (const [name, measure] of Object.entries(TABLES)) {
  const report = await measure(engines, { folder, wanted, write });
  publish(name, "npm run bench:engines", report, write);
  misses.push(...report.misses);
}
if (misses.length > 0) {
  console.log(`Missed:\n  ${misses.join("\n  ")}`);
  process.exitCode = 1;
}
