import { expect, it } from "vitest";
import { tryMutants } from "./mutants.js";
import { layoutFor, powersSubject, SUMS, sumsSubject } from "./subjects.js";

const SUBJECTS = {
  "full limbs": () => powersSubject(layoutFor("wide", 190)),
  "full limbs with no bits to spare": () => powersSubject(layoutFor("wide", 192)),
  "wide tiles": () => powersSubject({ set: "wide", bits: 408, limbs: 7, limbBits: 60, block: 3 }),
  "fused tiles": () => powersSubject({ set: "fma", bits: 353, limbs: 7, limbBits: 51, block: 3 }),
  "sums in Montgomery form": () => sumsSubject(3n ** 94n + 2n, SUMS),
  "sums that fold": () => sumsSubject(2n ** 255n - 19n, SUMS),
};

it.each(Object.entries(SUBJECTS))("no mutant that is wrong is proved, for %s", async (name, make) => {
  const { rejected, equivalent, escaped } = await tryMutants(await make(), 200, name);
  console.log(`${name}: ${rejected} rejected, ${equivalent.length} accepted with the same results`);
  expect(escaped).toEqual([]);
  expect(rejected).toBeGreaterThan(4 * equivalent.length);
});
