import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { verify } from "../../generator/index.js";
import { decodeWasm, encodeWat } from "../../generator/ir/wasm/codec.js";
import { load } from "../support/modules.js";
import { frozenModules } from "../verify/format-2/frozen.js";
import { compiledText, type WithFormulas } from "./compiled.js";
import { type Change, type Mutant, mutate, sampled } from "./mutants.js";

/** Too small for wide arithmetic, so there is one binary. */
const P = 2n ** 61n - 1n;

const SOURCE = `import { inv, mod } from "limbsmith/formula";
const P = ${P}n;
const STEPS = [${Array.from({ length: 40 }, (_, i) => `${3n ** BigInt(i + 20) % P}n`)}];
function stir(x: bigint, y: bigint, n: number): [bigint, bigint, number] {
  ${"[x, y] = [(x * y + 3n) % P, (y * y + x) % P];\n".repeat(60)}
  return [x, y, n + 1];
}
export function f(xs: bigint[], k: bigint, n: number) {
  if (n === 13) throw new TypeError("unlucky");
  const counts = new Int32Array(4);
  const out: bigint[] = [];
  let [a, b] = [1n, 2n];
  for (let i = 0; i < xs.length; i++) {
    const digit = Number((k >> BigInt(2 * i)) & 3n);
    counts[digit]! += 1;
    [a, b, n] = stir(a, xs[i]!, n);
    if (mod(xs[i]!, P) === 0n) [b, a, n] = stir(b, a, n);
    for (let j = 0; j < 40; j++) a = (a * b + STEPS[j]!) % P;
    out.push(mod(a * inv(b, P), P));
  }
  [a, b, n] = stir(a, b, n);
  return { out, a: mod(a, P), n, count: counts[n & 3]!, negative: k < -7n };
}`;

const CALLS = [
  [[5n, 0n, P - 1n, 7n], 0b11100100n, 2],
  [[P], -9n, 1],
  [[], -7n, 0],
  [[], 0n, 13],
] as const;

const plus = (step: number) => (x: string) => `${Number(x) + step}`;

const IN_FUNCTIONS: Change[] = [
  ["number", /(?<=i32\.const )\d\b/g, plus(1)],
  ["address", /(?<=i32\.const )\d{3,}/g, plus(24)],
  ["offset", /(?<=(?:i32\.load|load32_s|store32) offset=)\d+/g, plus(4)],
  ["local", /(?<=local\.(?:get|set) )[1-9]\d*/g, plus(-1)],
  ["bound", /i32\.ge_u/g, () => "i32.gt_u"],
  ["unsigned limb", /load32_s/g, () => "load32_u"],
  ["zero test", /i64\.or/g, () => "i64.and"],
];

const IN_IMPORTS: Change[] = [
  ["import", /(?<="js" ")exact(?:And|ShiftRight)/g, (name) => (name === "exactAnd" ? "exactShiftRight" : "exactAnd")],
];

const IN_JAVASCRIPT: Change[] = [
  ["operator", /(?<=^ {4}exact\w+: .*a) (?:&|>>|<) /gm, () => " + "],
  ["exact constant", /(?<=WASM_BIGINTS: .*)\d+(?=n)/g, plus(1)],
  ["error", /(?<=WASM_ERRORS: .* = .*)(?:TypeError|unlucky)/g, () => "Error"],
  ["memory map", /(?<=^ {2}(?:bridge|integers|arrays|registers|constants|registerBytes|residueBytes): )\d+/gm, plus(8)],
  ["descriptor", /(?<=^ {4}(?:index: |integers\w+: \[|constants: \(\) => \[\[))\d+/gm, plus(1)],
  ["words", /(?<=readLongs\(longs, at, |for \(let i = 1; i < )\d+/g, plus(1)],
  ["heap", /(?<=words\[header \+ )\d/g, plus(1)],
];

function outcomes(code: string): unknown[] {
  const { module } = load<WithFormulas>(code);
  return CALLS.map((args) => {
    try {
      return module.f(...args);
    } catch (error) {
      return String(error);
    }
  });
}

describe("a module whose binary has arrays, exact integers, a routine and a throw", () => {
  let code: string;

  beforeAll(async () => {
    code = await compiledText(SOURCE, { modulus: P, wasm: true, target: "bigint", only: ["f"] });
  });

  /** What passes has to be harmless, as another line number for an error that is never thrown is. */
  async function expectCaught(mutants: Mutant[], changes: Change[], count: number): Promise<void> {
    expect(new Set(mutants.map(({ kind }) => kind))).toEqual(new Set(changes.map(([kind]) => kind)));
    const right = outcomes(code);
    const escaped: string[] = [];
    for (const mutant of sampled(mutants, count)) {
      const text = await mutant.text().catch(() => undefined);
      if (text && (await verify(text)).ok && !isDeepStrictEqual(outcomes(text), right)) escaped.push(mutant.shown);
    }
    expect(escaped).toEqual([]);
  }

  test("is proved", async () => {
    const { functions } = await verify(code);
    expect(functions).toContainEqual({ name: "int64.f", status: "proved" });
    expect(functions).toContainEqual({ name: "int64.routine.stir", status: "proved" });
  });

  test("fails verify after an edit of the binary, even with a digest to match", async () => {
    const literal = /(?<=const FORMULAS_ON_INT64_CODE = )"[^"]*"/;
    const listing = await decodeWasm(Buffer.from(literal.exec(code)[0].replace(/\W/g, ""), "hex"));
    const reseal = async (text: string) => {
      const binary = await encodeWat(text);
      const digest = createHash("sha256").update(binary).digest("hex");
      return code.replace(literal, `"${binary.toString("hex")}"`).replace(/(?<=int64, SHA-256: )\w+/, digest);
    };
    const changes = [...IN_FUNCTIONS, ...IN_IMPORTS];
    await expectCaught(mutate(listing, /[\s\S]+/g, changes, reseal), changes, 2);
  });

  test("fails verify after an edit of the JavaScript round the binary", async () => {
    const mutants = mutate(code, /[\s\S]+/g, IN_JAVASCRIPT, async (text) => text);
    await expectCaught(mutants, IN_JAVASCRIPT, 1);
  });
});

test.each<[string, RegExp, string]>([
  ["the zero test", /(?<=isZero: \(\) => )\+isZero\(readBridge\(wasm\)\)/, "1"],
  ["the inverse", /(?<= {6})inv\(wasm\.limbs, wasm\.limbs\);/, ""],
  ["the length of the bridge", /2 \* LIMBS(?=; i\+\+\) wide\[i\] = words)/, "LIMBS"],
  ["the integers that come back", /(?<=FORMULA_INTEGERS\[i\] = wasm\.words\[\(integers >> )2/, "3"],
])("a module of format 2 fails verify after an edit of %s", async (_, pattern, replacement) => {
  const [{ code }] = frozenModules(2)
    .filter((module) => pattern.test(module.code))
    .sort((x, y) => x.code.length - y.code.length);
  const { failures } = await verify(code.replace(pattern, replacement));
  expect(failures.map(({ message }) => message)).toContainEqual(expect.stringMatching(/is not the helper/));
});
