/** `powVartime` with `--wasm` against noble's `pow` on each engine, for random odd moduli. */
import { type Engine, THIS_NODE } from "../../test/engines/engines.js";
import { generateModules } from "../modules.js";
import { duration, table, times, verdict } from "../report/format.js";
import { type Case, ours, peers, type Row, runCase } from "../sections/comparison.js";
import type { Report, Run } from "../sections/section.js";
import { random } from "../sections/subjects.js";

const SIZES = [254, 381, 1024, 2048, 4096];

/**
 * The least speed-up that will do, by size and engine. Where an engine has no later instruction set for a size, it is
 * what plain WebAssembly has always reached there, less a tenth for noise.
 */
const TARGETS: Readonly<Record<number, Readonly<Record<string, number>>>> = {
  254: { node: 7.8, "node-current": 6.9, chromium: 2.2, "chromium-wide": 3.5, firefox: 4.5, bun: 2.2 },
  2048: { node: 2.5, "node-current": 2.8, chromium: 1.5, "chromium-wide": 1.7, firefox: 3, bun: 1.15 },
};

const OPENSSL = { bits: 2048, mostTime: 1.3 };

function caseOf(bits: number): Case {
  const { name, modulus, wasm } = random(bits);
  return { modulus, ours: [ours(name, "powVartime", wasm)], peers: peers("powVartime", "noble") };
}

/** OpenSSL runs in this Node alone, so the ratio is of times from two processes. */
async function distanceToOpenSsl(one: Case, folder: string, rows: readonly [string, Row][]): Promise<Report> {
  const [native] = await runCase({ ...one, peers: peers("powVartime", "OpenSSL") }, folder, THIS_NODE);
  const theirs = native?.peers.get("OpenSSL")?.nanoseconds ?? Number.NaN;
  const [name, best] = rows.reduce((least, entry) => (entry[1].nanoseconds < least[1].nanoseconds ? entry : least));
  const share = best.nanoseconds / theirs;
  const text = `At ${OPENSSL.bits} bits native OpenSSL takes ${duration(theirs)}. The best engine, ${name}, takes ${times(share)} as long`;
  const aim = `the best engine takes at most ${OPENSSL.mostTime}× as long as OpenSSL`;
  const met = share <= OPENSSL.mostTime;
  return { markdown: `${text}.`, details: `${aim}: ${verdict(met)}`, misses: met ? [] : [aim] };
}

export async function powersOn(all: readonly Engine[], { folder, wanted }: Run): Promise<Report> {
  const engines = all.filter(({ backend }) => backend === "wasm");
  const sizes = SIZES.filter((bits) => engines.length > 0 && wanted(random(bits).name));
  const names = await Promise.all(engines.map((engine) => engine.describe()));
  await generateModules(
    sizes.map((bits) => random(bits).wasm),
    folder,
  );
  const lines: string[][] = [];
  const notes: Report[] = [];
  const verdicts: string[] = [];
  const misses: string[] = [];
  for (const bits of sizes) {
    const rows: [string, Row][] = [];
    const cells = [`${bits}`];
    for (const [i, engine] of engines.entries()) {
      const [name, row] = [`${names[i]}`, (await runCase(caseOf(bits), folder, engine))[0] as Row];
      const speedUp = row.peers.get("noble")?.speedUp ?? Number.NaN;
      const least = TARGETS[bits]?.[engine.id];
      const target = `${name}, ${bits} bits: ≥ ${least}× noble`;
      if (least !== undefined) verdicts.push(`${target}: ${verdict(speedUp >= least)}`);
      if (least !== undefined && !(speedUp >= least)) misses.push(target);
      cells.push(`${duration(row.nanoseconds)} (${times(speedUp)})`);
      rows.push([name, row]);
    }
    lines.push(cells);
    if (bits === OPENSSL.bits) notes.push(await distanceToOpenSsl(caseOf(bits), folder, rows));
  }
  return {
    markdown: [table(["Bits", ...names], lines), ...notes.map(({ markdown }) => markdown)].join("\n\n"),
    details: [...verdicts, ...notes.map(({ details }) => details)].join("\n"),
    misses: [...misses, ...notes.flatMap((note) => note.misses)],
  };
}
