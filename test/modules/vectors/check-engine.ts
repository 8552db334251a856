/** The part of `npm run test:engines` for vectors: one limb through every function, and nine through a formula. */
import { parent } from "../../../examples/merkle/formula.js";
import { merkleRoot } from "../../../examples/merkle/index.js";
import * as babybear from "../../../generated/babybear-vectors.js";
import { checkVectors, type Expect } from "./check-vectors.js";

/** @param rounds how often to repeat, so that the engine's optimised code is checked too */
export default function checkEngine({ rounds }: { rounds: number }): { checks: number; failures: string[] } {
  const findings = { checks: 0, failures: [] };
  const expect: Expect = (what, actual, expected) => {
    findings.checks++;
    if (String(actual) !== String(expected)) findings.failures.push(`vectors: ${what} is wrong`);
  };
  const leaves = Array.from({ length: 64 }, (_, i) => BigInt(i) ** 41n);
  let level = leaves;
  while (level.length > 1) level = level.flatMap((x, i) => (i % 2 === 0 ? parent(x, level[i + 1]) : []));
  for (let round = 0; round < rounds; round++) {
    checkVectors(babybear, 515, expect);
    expect("the Merkle root", merkleRoot(leaves), level[0]);
  }
  return findings;
}
