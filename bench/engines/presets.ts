/** Products and powers modulo two presets against `bigint`, on every engine: those without WebAssembly or a JIT too. */
import type { Engine } from "../../test/engines/engines.js";
import { duration, table, times } from "../report/format.js";
import { type Case, ours, peers, runCase } from "../sections/comparison.js";
import type { Report, Run } from "../sections/section.js";
import { preset, type Subject } from "../sections/subjects.js";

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

export async function presetsOn(engines: readonly Engine[], { folder, wanted }: Run): Promise<Report> {
  const names = await Promise.all(engines.map((engine) => engine.describe()));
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
  return { markdown: table(["Case", ...names], lines), misses: [] };
}
