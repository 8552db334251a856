/** The part of `npm run test:engines` for formulas with exact integers, `throw`, calls and arrays, in each kind of module. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "../../generator/index.js";
import { reduced, runSource } from "../formula/front/run-source.js";
import { LARGE } from "../formula/language/cases.js";
import { argumentsFor, CASES } from "../formula/language/compare.js";
import { span } from "../support/integers.js";
import { outcomeOf } from "./check-language.js";
import { compile, ROOT, scratchFolder } from "./compile.js";
import { callOn, type Engine } from "./engines.js";
import { callOnHermes, describeHermes } from "./hermes.js";
import { literal, reportTally } from "./tally.js";

/** Long enough to have wide kernels, and short enough to generate quickly. */
const P = 2n ** 127n - 25n;
const SEEDS = 10;
/** Enough for an engine to optimise the wrappers. */
const ROUNDS = 5;

const KINDS = {
  limbs: {},
  wasm: { wasm: true },
  bigint: { target: "bigint" },
  bigintWasm: { target: "bigint", wasm: true },
} as const;

const SOURCE = [
  `import { inv, mod, pow } from "limbsmith/formula";\nconst P = ${P}n;\n${LARGE}`,
  ...CASES.map(({ parameters, body }, i) => `export function case${i}(${parameters}) {\n${body}\n}`),
].join("\n");

function residuesOf(value: unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, residuesOf);
  return ArrayBuffer.isView(value) ? value : reduced(value, P);
}

/** The source runs here, since React Native's Babel preset turns `**` into `Math.pow`. */
function callsAsText(): string {
  const source = runSource(SOURCE);
  const calls = CASES.flatMap(({ name, parameters }, i) =>
    span(1, SEEDS).map((seed) => {
      const expected = outcomeOf(() => residuesOf(source[`case${i}`](...argumentsFor(parameters, seed))));
      const [title, args] = [JSON.stringify(`${name}, seed ${seed}`), literal(argumentsFor(parameters, seed))];
      return `[${title}, "case${i}", () => ${args}, ${JSON.stringify(expected)}]`;
    }),
  );
  return `[${calls.join(",\n")}]`;
}

async function buildEntry(folder: string, name: string, kinds: readonly string[], calls: string): Promise<string> {
  const entry = [
    `import { checkLanguage } from ${JSON.stringify(join(ROOT, "test/engines/check-language.ts"))};`,
    ...kinds.map((kind) => `import * as ${kind} from "./${kind}.ts";`),
    `export default (rounds) => checkLanguage({ ${kinds} }, ${calls}, rounds);`,
  ];
  writeFileSync(join(folder, `${name}.ts`), entry.join("\n"));
  await compile([`${name}.ts`], folder, { root: folder, bundle: true });
  return `${name}.js`;
}

/** Prints a line for each engine, and gives whether all passed. */
export async function checkLanguageOn(engines: readonly Engine[], onHermes: boolean): Promise<boolean> {
  const folder = scratchFolder("language");
  const formulas = join(folder, "source.ts");
  writeFileSync(formulas, SOURCE);
  for (const [kind, options] of Object.entries(KINDS)) {
    writeFileSync(join(folder, `${kind}.ts`), (await generate({ modulus: P, formulas, ...options })).code);
  }
  const calls = callsAsText();
  const all = await buildEntry(folder, "all", Object.keys(KINDS), calls);
  const passed: boolean[] = [];
  for (const engine of engines) {
    passed.push(reportTally(await engine.describe(), "on formulas", await callOn(engine, folder, all, ROUNDS)));
  }
  if (onHermes) {
    const entry = await buildEntry(folder, "without-limbs", ["bigint", "bigintWasm"], calls);
    passed.push(reportTally(await describeHermes(), "on formulas", await callOnHermes(folder, entry, 1)));
  }
  return passed.every(Boolean);
}
