import { describe, expect, test } from "vitest";
import { readSum } from "../../generator/decompile/formula/sum-spelling.js";
import { Algebra } from "../../generator/formula/algebra.js";
import { readFormulas } from "../../generator/formula/front/index.js";
import { type Capacity, scheduleFormulas } from "../../generator/formula/schedule.js";
import { stepsIn } from "../../generator/formula/steps.js";
import { RING_SUMS, spellSum } from "../../generator/formula/sum.js";
import { proveFormula } from "../../generator/proof/formula/control.js";
import { randomProgram } from "./front/random-program.js";
import { sourcesOf } from "./front/run-source.js";
import { MODULI, P, PRELUDE } from "./front/support.js";

const ROOMY: Capacity = { fits: () => true, preparedConstants: 0 };
const RING = Object.values(RING_SUMS).map((sum) => spellSum(sum));
const CRAMPED: Capacity = { fits: (sum) => RING.includes(spellSum(sum)), preparedConstants: 0 };

/** The kernels that `f(w, x, y, z)` with this body calls, in order. */
function kernelsOf(body: string, capacity = ROOMY): string[] {
  const source = `${PRELUDE}export function f(w: bigint, x: bigint, y: bigint, z: bigint) { ${body} }`;
  const [{ body: statements }] = scheduleFormulas(readFormulas(sourcesOf(source), P), capacity);
  return stepsIn(statements).flatMap((step) =>
    step.op === "sum" ? new Array(step.times).fill(spellSum(step.sum)) : step.op,
  );
}

describe("the compiler", () => {
  test.each([
    ["takes one reduction for a sum of products", "return (((w * x) % P) + ((y * z) % P) - w) % P;", ["a·b + c·d − e"]],
    [
      "finds that sum in a loop",
      "let s = 0n; for (const [p, q] of [[w, x], [y, z], [w, z]]) s = (s + p * q) % P; return s;",
      ["a·b + c·d + e·f"],
    ],
    ["multiplies sums without carrying them", "return (w + x) * (y - z);", ["(a + b)·(c − d)"]],
    ["squares a product of equal values", "return (w + x) * (x + w);", ["(a + b)²"]],
    ["multiplies by small constants limb by limb", "return 121665n * w - 3n * x;", ["121665·a − 3·b"]],
    ["takes P − 3 for −3", "return (P - 3n) * w + x * y;", ["a·b − 3·c"]],
    ["computes a common term once", "return (w * x + y) * z + (y + x * w) * y;", ["a·b + c", "a·b + c·d"]],
    ["drops what cancels", "return w * x + y - x * w;", ["a"]],
    ["shares the links of powers", "return w ** 4n * x + w ** 2n * y;", ["a²", "a²", "a·b + c·d"]],
    ["chooses without a branch", "return w % P === 0n ? x : y;", ["test", "select"]],
  ])("%s", (_, body, expected) => {
    expect(kernelsOf(body)).toEqual(expected);
  });

  test("raises to 2^60 − 1 by an addition chain, where the binary method takes 118 products", () => {
    expect(kernelsOf("return pow(w, 2n ** 60n - 1n, P);").length).toBeLessThanOrEqual(67);
  });

  test("builds large constants into a kernel only while they fit its budget", () => {
    const body = "return 0x123456789abn * w + 0xba987654321n * x;";
    expect(kernelsOf(body, { ...ROOMY, preparedConstants: 2 })).toEqual(["0xba987654321·a + 0x123456789ab·b"]);
    expect(kernelsOf(body, { ...ROOMY, preparedConstants: 1 })).toEqual(["a·b + c·d"]);
  });

  test.each([
    ["any sum", ROOMY],
    ["prepared constants", { ...ROOMY, preparedConstants: 99 }],
    ["nothing but the ring's operations", CRAMPED],
  ])("schedules random programs provably, for limbs that take %s", (_, capacity) => {
    for (let seed = 0; seed < 12; seed++) {
      const modulus = MODULI[seed % MODULI.length];
      const [{ formula, body }] = scheduleFormulas(
        readFormulas(sourcesOf(randomProgram(seed, modulus).source), modulus),
        capacity,
      );
      const integerTables = formula.integerTables.map(({ entries }) => entries);
      expect(proveFormula(formula, modulus, { body, integerTables }), `seed ${seed}`).toBeGreaterThan(0);
      for (const step of stepsIn(body)) {
        if (step.op === "sum") expect([capacity.fits(step.sum), readSum(spellSum(step.sum))]).toEqual([true, step.sum]);
      }
    }
  });
});

describe("normal forms", () => {
  test("are shared only by expressions that have the same value", () => {
    for (const m of [2n, 12n, 13n]) {
      const algebra = new Algebra(m);
      const points = Array.from({ length: Number(m * m) }, (_, i) => [BigInt(i) % m, BigInt(i) / m]);
      const entry = (form, value) => ({ form, values: points.map((point, i) => ((value(point, i) % m) + m) % m) });
      let all = [
        entry(algebra.unknown("x"), ([x]) => x),
        entry(algebra.unknown("y"), ([, y]) => y),
        entry(algebra.constant(6n), () => 6n),
      ];
      const seen = new Map();
      for (let depth = 0; depth < 2; depth++) {
        const next = all.flatMap((p) =>
          all.flatMap((q) => [
            entry(algebra.product(p.form, q.form), (_, i) => p.values[i] * q.values[i]),
            entry(
              algebra.combine([
                [1n, p.form],
                [-2n, q.form],
              ]),
              (_, i) => p.values[i] - 2n * q.values[i],
            ),
          ]),
        );
        all = [...all, ...next, ...all.map((p) => entry(algebra.power(p.form, 3n), (_, i) => p.values[i] ** 3n))];
      }
      for (const { form, values } of all) {
        if (!seen.has(form)) seen.set(form, String(values));
        expect(String(values)).toBe(seen.get(form));
      }
      expect(seen.size).toBeLessThan(all.length);
    }
  });
});
