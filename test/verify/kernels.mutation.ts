import { afterAll, describe, expect, it } from "vitest";
import { mutantsOf } from "./mutator.js";
import { mismatchIn } from "./oracle.js";
import { seeded, spread } from "./random.js";
import { FIXED, KERNELS, kernelsOf, moduleOf, SIZED } from "./subjects.js";
import { tryMutants, withoutClaims } from "./trial.js";

/** How many accepted mutants are shown for each module. MUTANTS=all shows every one. */
const SHOWN = process.env.MUTANTS === "all" ? Number.POSITIVE_INFINITY : 5;
const lines = [];
afterAll(() => console.log(lines.join("\n")));

/** @param parts [text, the most mutants to try, which of them count] for each module */
async function expectNoEscape(name, parts) {
  const total = { made: 0, rejected: 0, equivalent: [], escaped: [], unlocated: [] };
  for (const [text, limit, wanted = () => true] of parts) {
    const code = withoutClaims(text);
    expect(mismatchIn(code)).toBeUndefined();
    const all = mutantsOf(code).filter(wanted);
    const sample = spread(all, ({ kind, where }) => `${kind} in ${where}`, limit, seeded(name));
    const outcome = await tryMutants(code, sample);
    total.made += all.length;
    total.rejected += outcome.rejected;
    for (const key of ["equivalent", "escaped", "unlocated"]) total[key].push(...outcome[key]);
  }
  const { made, rejected, equivalent, escaped, unlocated } = total;
  lines.push(
    `${name}: tried ${rejected + equivalent.length + escaped.length} of ${made}; ${rejected} rejected, ` +
      `${equivalent.length} accepted with the same results, ${escaped.length} accepted and wrong`,
    ...seeded(name)
      .shuffled(equivalent)
      .slice(0, SHOWN)
      .map((mutant) => `    ${mutant}`),
  );
  expect({ escaped, unlocated }).toEqual({ escaped: [], unlocated: [] });
  expect(rejected).toBeGreaterThan(2 * equivalent.length);
}

describe("every mutant that changes a result is rejected", () => {
  // A module of one kernel verifies so quickly that, short of tiles, every mutant can be tried.
  it.each(Object.entries(FIXED))("%s", async (name, options) => {
    const limit = options.limbBits ? 70 : Number.POSITIVE_INFINITY;
    const outside = ({ kind }) => kind === "header bound" || kind === "named constant";
    const parts = [[await kernelsOf(options), 50, outside]];
    for (const kernel of KERNELS) {
      const own = (mutant) => !outside(mutant) && (mutant.where === kernel || !KERNELS.includes(mutant.where));
      parts.push([await moduleOf({ ...options, only: [kernel] }), limit, own]);
    }
    if (options.modulus % 2n === 1n) {
      parts.push([await moduleOf({ ...options, only: ["inv"] }), 20, ({ where }) => where === "settleInverse"]);
    }
    await expectNoEscape(name, parts);
  });

  it.each(Object.entries(SIZED))("%s", async (name, options) => {
    await expectNoEscape(name, [[await moduleOf(options), options.limbs < 24 ? 300 : 100]]);
  });
});
