/** The part of `npm run test:engines` for `--target bigint`, without and with `--wasm`, which is all that runs on Hermes. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type GenerateOptions, generate } from "../../generator/index.js";
import { reduced, runSource } from "../formula/front/run-source.js";
import { sampleCalls, sampleFor } from "../formula/sample.js";
import { type Plan, spell, type Tally } from "./check-bigint.js";
import { compile, ROOT, scratchFolder } from "./compile.js";
import { callOn, type Engine } from "./engines.js";
import { callOnHermes, describeHermes } from "./hermes.js";
import { literal, reportTally } from "./tally.js";

const BN254 = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;
const EFFORT = 1e5;

/** Hermes has no `import()`, so one file imports all the modules. */
async function buildEntry(folder: string, wasm: boolean): Promise<string> {
  writeFileSync(join(folder, "sample.ts"), sampleFor(BN254));
  const modules: Record<string, GenerateOptions> = {
    bn254: { modulus: BN254, formulas: join(folder, "sample.ts"), vectors: true },
    curve25519: { modulus: "curve25519-fp" },
    babybear: { modulus: "babybear", vectors: true },
    even: { modulus: 10n ** 77n },
    sized: { bits: 256 },
  };
  for (const [name, options] of Object.entries(modules)) {
    writeFileSync(join(folder, `${name}.ts`), (await generate({ ...options, target: "bigint", wasm })).code);
  }
  const source = runSource(sampleFor(BN254));
  const calls = sampleCalls(BN254).map(([name, args]) => {
    const expected = spell(reduced(source[name](...structuredClone(args)), BN254));
    return `["${name}", () => bn254.${name}(...${literal(args)}), ${JSON.stringify(expected)}]`;
  });
  const entry = [
    `import { checkBigint } from ${JSON.stringify(join(ROOT, "test/engines/check-bigint.ts"))};`,
    ...Object.keys(modules).map((name) => `import * as ${name} from "./${name}.ts";`),
    `const subjects = { fixed: [bn254, curve25519, babybear, even], sized, formulas: [${calls.join(",\n")}] };`,
    "export default (plan) => checkBigint(subjects, plan);",
  ];
  writeFileSync(join(folder, "entry.ts"), entry.join("\n"));
  await compile(["entry.ts"], folder, { root: folder, bundle: true });
  return "entry.js";
}

/** Prints a line for each engine, and gives whether all passed. */
export async function checkBigintTarget(engines: readonly Engine[], onHermes: boolean): Promise<boolean> {
  const passed: boolean[] = [];
  for (const wasm of [false, true]) {
    const folder = scratchFolder("bigint");
    const entry = await buildEntry(folder, wasm);
    const planFor = (backend: Engine["backend"]): Plan => ({ effort: EFFORT, backend: wasm ? backend : undefined });
    const report = (engine: string, tally: Tally): void =>
      void passed.push(reportTally(engine, `with --target bigint${wasm ? " --wasm" : ""}`, tally));
    for (const engine of engines)
      report(await engine.describe(), await callOn(engine, folder, entry, planFor(engine.backend)));
    if (onHermes) report(await describeHermes(), await callOnHermes(folder, entry, planFor("js")));
  }
  return passed.every(Boolean);
}
