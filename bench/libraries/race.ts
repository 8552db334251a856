/** Times a library's function against the module that was made from it. It runs in a process of its own. */
import { importFresh } from "../measure/contender.js";
import { type Rounds, type Runner, takeTurns } from "../measure/race.js";

export interface Pairing {
  /** The module, and then the library, by their paths from the root of the build. */
  readonly paths: readonly string[];
  readonly name: string;
  readonly modulus: string;
  /** The JSON of several lists of arguments, with each `bigint` as a string. */
  readonly inputs: string;
}

export default async function race({ paths, name, modulus, inputs }: Pairing): Promise<Rounds> {
  const lists: unknown[][] = JSON.parse(inputs, (_, value) => (typeof value === "string" ? BigInt(value) : value));
  const m = BigInt(modulus);
  const runners: Runner[] = [];
  for (const path of paths) {
    const module = (await importFresh(path)) as Record<string, (...args: unknown[]) => bigint | bigint[]>;
    const run = module[name] as NonNullable<(typeof module)[string]>;
    const chain = (steps: number): bigint => {
      let last: bigint | bigint[] = 0n;
      for (let step = 0; step < steps; step++) last = run(...(lists[step % lists.length] as unknown[]));
      return (([last].flat().reduce((sum, value) => sum * 3n + value) % m) + m) % m;
    };
    runners.push({ name: path, chain, steps: 1, result: -1n });
  }
  const rounds = await takeTurns(runners);
  const [ours, theirs] = runners as [Runner, Runner];
  if (ours.result !== theirs.chain(ours.steps)) throw new Error(`${ours.name} disagrees with ${theirs.name}`);
  return rounds;
}
