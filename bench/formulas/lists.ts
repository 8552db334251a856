/** Arrays of run-time length: the time for each entry must not grow with their number. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { median } from "../measure/statistics.js";
import { randomBits, randomWords } from "../random.js";
import { duration, table, times, verdict } from "../report/format.js";
import type { Report, Run } from "../sections/section.js";
import { buildOurs, ourPath } from "./build.js";
import { divideByAll, horner } from "./sources/lists.js";

const [SHORT, LONG] = [2 ** 16, 2 ** 20];
/** The longer list is out of the caches, and keeps the garbage collector busier. */
const MOST_GROWTH = 2;

const source = { horner, divideByAll };

type Listing = (values: bigint[], x: bigint) => bigint | bigint[];

/** Nanoseconds an entry, and the last number of the result. */
function timeOf(f: Listing, values: bigint[], rounds: number): { each: number; last: bigint | undefined } {
  let result: bigint | bigint[] = 0n;
  const all = Array.from({ length: rounds }, () => {
    const start = performance.now();
    result = f(values, 5n ** 100n);
    return ((performance.now() - start) * 1e6) / values.length;
  });
  return { each: median(all), last: [result].flat().at(-1) };
}

export async function lists({ folder, wanted }: Run): Promise<Report> {
  await buildOurs("lists", "wasm", folder);
  const module: typeof source = await import(pathToFileURL(join(folder, ourPath("lists", "wasm"))).href);
  const [first, step] = [randomBits(252, randomWords(1)), randomBits(230, randomWords(2))];
  const values = Array.from({ length: LONG }, (_, i) => first + BigInt(i) * step);
  const lines: string[][] = [];
  const misses: string[] = [];
  for (const name of (["horner", "divideByAll"] as const).filter(wanted)) {
    const [short, long] = [timeOf(module[name], values.slice(0, SHORT), 7), timeOf(module[name], values, 3)];
    const plain = timeOf(source[name], values, 1);
    if (long.last !== plain.last) throw new Error(`${name} disagrees with its source`);
    const growth = long.each / short.each;
    const target = `grows ≤ ${MOST_GROWTH}×`;
    const cells = [short, long, plain].map(({ each }) => duration(each));
    lines.push([`\`${name}\``, ...cells, times(growth), `${target}: ${verdict(growth <= MOST_GROWTH)}`]);
    if (growth > MOST_GROWTH) misses.push(`${name}: ${target}`);
  }
  return { markdown: table(["For each entry", "Of 2^16", "Of 2^20", "Its source", "Growth", "Target"], lines), misses };
}
