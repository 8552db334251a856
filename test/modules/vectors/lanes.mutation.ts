import { expect, test } from "vitest";
import { verify } from "../../../generator/index.js";
import { BABYBEAR, DENSE_PRIME, vectorModule } from "./modules.js";
import { laneListing, laneMismatchIn, laneMutants, withLaneListing } from "./mutants.js";

const FORMULA = "export function f(a: bigint, b: bigint): bigint { return a * b - a * a + 2n * b; }";

test.each([
  ["one limb", BABYBEAR, 3],
  ["five limbs", DENSE_PRIME, 2],
])("verify rejects every mutant of the lane kernels that misbehaves: %s", async (_, modulus, count) => {
  const { code } = await vectorModule({ modulus, wasm: true, only: ["ntt", "fEach"] }, FORMULA);
  const escaped: string[] = [];
  let [rejected, all] = [0, 0];
  for (const { kind, listing } of laneMutants(await laneListing(code), count)) {
    const mutant = await withLaneListing(code, listing);
    all++;
    if (!(await verify(mutant)).ok) rejected++;
    else if (laneMismatchIn(mutant)) escaped.push(kind);
  }
  expect(escaped).toEqual([]);
  // The rest change a store to the sink, or the like.
  expect(rejected).toBeGreaterThan(0.75 * all);
});

test("verify rejects changes to the text round the lane kernels", async () => {
  const { code } = await vectorModule({ modulus: BABYBEAR, wasm: true, only: ["fEach"] }, FORMULA);
  const edits: [RegExp, string][] = [
    [/(?<=const LANE_REGISTERS = )\d+/, "4"],
    [/(?<=const LANE_LIMBS = )1/, "2"],
    [/(?<=const LANE_BINARY = \[\s*"AGFzbQEAAAAB.{40})./, "/"],
    [/(?<=Lanes: .*top limb\| ≤ )\d+/, "1500000000"],
    [/(?<=Lanes: +1 limb of )32/, "31"],
    [/\ba\.first/, "out.first"],
    [/\bb\.step/, "1"],
    [/(?<=lanes\$\d+\(\w+, )a\b/, "b"],
    [/(?<=steps: )fEach\$steps/, "f$steps"],
  ];
  for (const [pattern, replacement] of edits) {
    const mutant = code.replace(pattern, () => replacement);
    expect(mutant, `${pattern} matches`).not.toBe(code);
    expect((await verify(mutant)).ok, `${pattern}`).toBe(false);
  }
});
