// Runs files of known answers through generated modules: `npm run test:vectors -- FILE…`.
//
// A file has one JSON object a line, with `op`, the modulus `m`, the operands and `want`. Numbers are hex strings.
//   mul: a, b    sqr: a    reduce: x    exp: x, e    inv: a    sqrt: a
// `want` is null where there is no inverse or root, and may be either root.
// Exit status: 0 if no case failed, 1 if one did, 2 for a bad file.
import { faultsOf } from "./answers.js";
import { BadFile, type Case, readCases } from "./cases.js";
import { contextTargets, fixedModuli, fixedTargets, reasonToSkip } from "./targets.js";

async function run(all: readonly Case[]): Promise<number> {
  const cases = all.filter((each) => {
    const reason = reasonToSkip(each);
    if (reason) console.log(`skipped ${each.place}: ${reason}`);
    return !reason;
  });
  const fixed = fixedModuli(cases);
  const ran = new Map<string, Set<Case>>();
  const failed = new Set<Case>();
  for (const m of new Set(cases.map((each) => each.m))) {
    const ofModulus = cases.filter((each) => each.m === m);
    const inContexts = ofModulus.filter(({ op }) => op !== "sqrt");
    const work = [
      ...(inContexts.length > 0 ? await contextTargets(m) : []).map((target) => [target, inContexts] as const),
      ...(fixed.has(m) ? await fixedTargets(m) : []).map((target) => [target, ofModulus] as const),
    ];
    for (const [{ kind, field }, share] of work) {
      for (const each of share) {
        ran.set(kind, (ran.get(kind) ?? new Set<Case>()).add(each));
        for (const fault of faultsOf(field, each)) {
          console.log(`FAILED ${each.place} (${kind}, ${field.LIMBS} limbs): ${fault}`);
          failed.add(each);
        }
      }
    }
  }
  for (const kind of [...ran.keys()].sort()) console.log(`${String(ran.get(kind)?.size).padStart(6)} ran on ${kind}`);
  console.log(`${cases.length - failed.size} passed, ${failed.size} failed, ${all.length - cases.length} skipped`);
  return failed.size > 0 ? 1 : 0;
}

try {
  const files = process.argv.slice(2);
  if (files.length === 0) throw new BadFile("name the files to run: npm run test:vectors -- FILE…");
  // npm runs a script in the project's root, and paths are relative to where it was called.
  process.exitCode = await run(files.flatMap((file) => readCases(file, process.env.INIT_CWD ?? ".")));
} catch (error) {
  if (!(error instanceof BadFile)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
