/** The built command's times and memory, and the size and import time of what it writes. */
import { execFileSync, spawnSync } from "node:child_process";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../test/engines/compile.js";
import { median } from "../measure/statistics.js";
import { COMMAND } from "../modules.js";
import { randomModulus } from "../random.js";
import { figure, table, verdict } from "../report/format.js";
import type { Report, Run } from "./section.js";

interface Gauge {
  readonly name: string;
  readonly unit: string;
  readonly limit: number;
  read(): number;
}

interface Usage {
  readonly seconds: number;
  readonly megabytes: number;
}

/** Seconds. Generation may take its own allowance plus that of the proof, which it includes. */
const ALLOWED = { 256: { generate: 2, verify: 3 }, 2048: { generate: 5, verify: 30 } } as const;

const REPORT_MEMORY = 'process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

/** Runs Node, and gives the number on the last line of its standard error. */
function lastNumber(args: readonly string[]): number {
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed:\n${stderr}`);
  return Number(stderr.trim().split("\n").at(-1));
}

function limbsmith(...args: string[]): Usage {
  const start = performance.now();
  const kibibytes = lastNumber(["--import", `data:text/javascript,${REPORT_MEMORY}`, COMMAND, ...args]);
  return { seconds: (performance.now() - start) / 1e3, megabytes: (kibibytes * 1024) / 1e6 };
}

/** Without the memory hook, whose loading would show in so short a time. */
function helpMilliseconds(): number {
  const start = performance.now();
  execFileSync(process.execPath, [COMMAND, "--help"]);
  return performance.now() - start;
}

function importMilliseconds(file: string): number {
  const url = JSON.stringify(pathToFileURL(file));
  const script = `const start = performance.now(); await import(${url}); console.error(performance.now() - start);`;
  return lastNumber(["--input-type=module", "--eval", script]);
}

function medianOf(count: number, read: () => number): number {
  return median(Array.from({ length: count }, read));
}

function gauges(folder: string): Gauge[] {
  const generate = (...args: string[]): Usage => {
    const out = join(folder, "timed.ts");
    rmSync(out, { force: true });
    return limbsmith("generate", ...args, "--out", out);
  };
  const source = (name: string): string => join(ROOT, `generated/${name}.ts`);
  const module = (name: string, bits: 256 | 2048, ...args: string[]): Gauge[] => {
    const allowed = ALLOWED[bits];
    return [
      {
        name: `Generate and prove ${name}`,
        unit: "s",
        limit: allowed.generate + allowed.verify,
        read: () => medianOf(3, () => generate(...args).seconds),
      },
      {
        name: `Verify ${name}`,
        unit: "s",
        limit: allowed.verify,
        read: () => medianOf(3, () => limbsmith("verify", source(name)).seconds),
      },
    ];
  };
  let largest: Usage | undefined;
  const generateLargest = (): Usage => {
    largest ??= generate(`0x${randomModulus(16384, "odd").toString(16)}`);
    return largest;
  };
  return [
    { name: "`--help`", unit: "ms", limit: 200, read: () => medianOf(9, helpMilliseconds) },
    ...module("bn254-fr", 256, "bn254-fr"),
    ...module("bits256", 256, "--bits", "256"),
    ...module("modp2048", 2048, "modp2048"),
    ...module("bits2048", 2048, "--bits", "2048"),
    {
      name: "Generate and prove a random odd 16,384-bit modulus",
      unit: "s",
      limit: 60,
      read: () => generateLargest().seconds,
    },
    { name: "Peak memory at 16,384 bits", unit: "MB", limit: 1000, read: () => generateLargest().megabytes },
    ...["modp2048", "modp2048-wasm", "bits2048"].flatMap((name): Gauge[] => [
      {
        name: `Size of ${name}.ts`,
        unit: "KB",
        limit: name.endsWith("-wasm") ? 300 : 200,
        read: () => statSync(source(name)).size / 1e3,
      },
      {
        name: `Import ${name}.js`,
        unit: "ms",
        limit: 20,
        read: () => medianOf(9, () => importMilliseconds(join(ROOT, `dist/generated/${name}.js`))),
      },
    ]),
  ];
}

export async function tool({ folder, wanted }: Run): Promise<Report> {
  const readings = gauges(folder)
    .filter(({ name }) => wanted(name))
    .map((gauge) => ({ ...gauge, value: gauge.read() }));
  const lines = readings.map(({ name, unit, limit, value }) => [
    name,
    `${figure(value)} ${unit}`,
    `< ${limit} ${unit}: ${verdict(value < limit)}`,
  ]);
  return {
    markdown: table(["Case", "Measured", "Target"], lines),
    misses: readings
      .filter(({ value, limit }) => !(value < limit))
      .map(({ name, limit, unit }) => `${name}: < ${limit} ${unit}`),
  };
}
