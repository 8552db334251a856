/** `npm run bench`: speed and size, each beside its target. The exit status is 1 if a target is missed. */
import { bigintTarget } from "./bigint/section.js";
import { bigintWithWasm } from "./bigint/with-wasm.js";
import { formulaCosts } from "./formulas/costs.js";
import { lists } from "./formulas/lists.js";
import { formulas, kinds } from "./formulas/section.js";
import { libraries } from "./libraries/section.js";
import { buildBenchmarks } from "./modules.js";
import { readOptions } from "./options.js";
import { machine } from "./report/format.js";
import { PAGE } from "./report/page.js";
import { publish } from "./report/publish.js";
import { curves, field } from "./sections/field.js";
import { mul } from "./sections/mul.js";
import { large, pow } from "./sections/pow.js";
import { convert, ring } from "./sections/ring.js";
import type { Section } from "./sections/section.js";
import { short } from "./sections/short.js";
import { sweep } from "./sections/sweep.js";
import { tool } from "./sections/tool.js";
import { transforms, vectors } from "./sections/vectors.js";

const SECTIONS: Record<string, Section> = {
  mul,
  ring,
  convert,
  short,
  pow,
  large,
  sweep,
  field,
  curves,
  "formula-costs": formulaCosts,
  formulas,
  kinds,
  lists,
  libraries,
  vectors,
  transforms,
  bigint: bigintTarget,
  "bigint-wasm": bigintWithWasm,
  tool,
};

const { parts, ...options } = readOptions("bench", Object.keys(SECTIONS));
const folder = await buildBenchmarks();
const misses: string[] = [];
console.log(machine());
for (const [name, section] of Object.entries(SECTIONS)) {
  if (!parts.includes(name)) continue;
  // To rewrite the docs, it is enough to measure the rows that they have.
  const rows = options.write ? PAGE[name]?.rows : undefined;
  const report = await section({ folder, ...options, wanted: (row) => rows?.test(row) ?? options.wanted(row) });
  publish(name, `npm run bench -- ${name}`, report, options.write);
  misses.push(...report.misses.map((miss) => `  ${name}: ${miss}`));
}
console.log(misses.length === 0 ? "No target was missed." : `Missed:\n${misses.join("\n")}`);
process.exitCode = misses.length === 0 ? 0 : 1;
