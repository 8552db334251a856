/** `npm run bench:timing`: looks for running times that depend on a secret. */
import { callOn, selectEngines, THIS_NODE } from "../test/engines/engines.js";
import { buildBenchmarks, checkedIn } from "./modules.js";
import { readOptions } from "./options.js";
import { table } from "./report/format.js";
import { publish } from "./report/publish.js";
import type { Experiment, FixedSecret } from "./timing/experiment.js";
import type { Outcome } from "./timing/welch.js";

/** The usual threshold of leakage assessment: chance passes it about once in 100,000 tests. */
const THRESHOLD = 4.5;
const SECRETS: readonly FixedSecret[] = ["zero", "non-zero", "random"];

type Subject = readonly [name: string, probe: Experiment["probe"], module: string, calls: number, engine?: string];

const OURS: readonly Subject[] = [
  ["`mul`", "mul", "bn254-fr", 16],
  ["`mul`", "mul", "curve25519-fp", 16],
  ["`mul`", "mul", "even256", 16],
  ["`select`, secret flag", "select", "bn254-fr", 32],
  ["`equals`", "equals", "bn254-fr", 8],
  ["`toBytesBE`", "toBytes", "bn254-fr", 2],
  ["`reduceBytesBE`, 64 bytes", "reduceBytes", "bn254-fr", 2],
  ["`sqrt`", "sqrt", "bn254-fp", 1],
  ["`sqrt`", "sqrt", "bn254-fr", 1],
  ["`isSquare`", "isSquare", "bn254-fr", 1],
  ["`inv`", "inv", "bn254-fr", 1],
  ["`inv`", "inv", "modp2048-wasm", 1],
  ["`pow`, secret exponent", "powExponent", "bn254-fr", 1],
  ["`pow`, secret exponent", "powExponent", "bn254-fr-wasm", 1],
  ["`pow`, secret base", "powBase", "bn254-fr", 1],
  ["`pow`, secret base", "powBase", "bn254-fr-wasm", 1],
  ["`fixedBase`", "fixedBase", "bn254-fr", 1],
  ["`fixedBase`", "fixedBase", "bn254-fr-wasm", 1],
];

/** Newer engines take other WebAssembly instructions: fused multiply-add in Node, and wide arithmetic in Bun. */
const ON_OTHER_ENGINES: readonly Subject[] = (["powExponent", "powBase"] as const).flatMap((probe): Subject[] => {
  const name = `\`pow\`, secret ${probe === "powBase" ? "base" : "exponent"}`;
  return [
    [`${name}, current Node`, probe, "modp2048-wasm", 1, "node-current"],
    [`${name}, Bun`, probe, "bn254-fr-wasm", 1, "bun"],
  ];
});

/** Bun's compiler is not V8's, so the JavaScript on each side of a binary is measured there too. */
const JAVASCRIPT_ON_BUN: readonly Subject[] = [
  ["`mul`, Bun", "mul", "bn254-fr", 16, "bun"],
  ["`toBytesBE`, Bun", "toBytes", "bn254-fr", 2, "bun"],
];

/** These should leak, which shows that the test can see it. */
const CONTROLS: readonly Subject[] = [
  ["Control: `powVartime`", "powVartime", "bn254-fr", 1],
  ["Control: `a * b % m`", "bigint", "bn254-fr", 4],
];

const leaks = ({ t }: Outcome): boolean => Math.abs(t) > THRESHOLD;

function cell(outcome: Outcome): string {
  const t = outcome.t.toFixed(1);
  return leaks(outcome) ? `**${t}** (${(100 * outcome.difference).toFixed(2)}%)` : t;
}

const PARTS: Record<string, readonly Subject[]> = {
  ours: OURS,
  engines: [...ON_OTHER_ENGINES, ...JAVASCRIPT_ON_BUN],
  controls: CONTROLS,
};

const { parts, write, wanted } = readOptions("bench:timing", Object.keys(PARTS));
if (write && parts.length < Object.keys(PARTS).length)
  throw new Error("--write needs the whole table, so name no part.");
const subjects = parts.flatMap((part) => PARTS[part] ?? []);
const folder = await buildBenchmarks();
const lines: string[][] = [];
for (const [name, probe, module, calls, id = "node"] of subjects) {
  if (!wanted(`${name}, ${module}`)) continue;
  const [engine = THIS_NODE] = selectEngines([id]);
  const outcomes: Outcome[] = [];
  for (const fixedSecret of SECRETS) {
    const experiment: Experiment = { module: checkedIn(module).path, probe, fixedSecret, calls };
    outcomes.push(await callOn<Outcome>(engine, folder, "bench/timing/experiment.js", experiment));
  }
  const samples = Math.min(...outcomes.map((outcome) => outcome.samples));
  lines.push([
    name,
    module,
    samples.toLocaleString("en-US"),
    ...outcomes.map(cell),
    outcomes.some(leaks) ? "**yes**" : "no",
  ]);
}
const head = ["Operation", "Module", "Samples", "t, zero", "t, non-zero", "t, both random", "Difference seen"];
publish("timing", "npm run bench:timing", { markdown: table(head, lines) }, write);
