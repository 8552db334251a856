import { format } from "prettier";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { type GenerateOptions, verify } from "../../generator/index.js";
import { MINIFIERS } from "../emit/minifiers.js";
import { inTemporaryFolder, load, stripTypes } from "../support/modules.js";
import { CLEAN, runTool, typeCheck, writeFiles } from "../support/tools.js";
import { compiledText, mapResidues, type WithFormulas } from "./compiled.js";
import { CALLS, P, PLAIN, SOME_ROWS } from "./hand-built.js";

vi.mock("../../generator/formula/front/index.js", async () => (await import("./hand-built.js")).frontEnd);

const NAMES = Object.keys(PLAIN).flatMap((name) => [name, `${name}Into`]);
const only = [
  "create",
  "fromBigInt",
  "toBigInt",
  "wipe",
  "vectorFromBigInts",
  "vectorToBigInts",
  "callsEach",
  ...NAMES,
];

describe.each<GenerateOptions>([
  {},
  { target: "bigint" },
  { wasm: true, language: "js" },
  { target: "bigint", wasm: true, language: "js" },
])("every statement, with %j", (options) => {
  let code: string;
  let module: WithFormulas;

  beforeAll(async () => {
    code = await compiledText("", { modulus: P, only, vectors: true, ...options });
    ({ module } = load<WithFormulas>(code));
  });

  const expectAllRight = (subject = module): void => {
    for (const [name, ...args] of CALLS) expect(subject[name](...args), name).toEqual(PLAIN[name].apply(null, args));
  };

  test("gives what plain bigint does", () => expectAllRight());

  test.skipIf(options.language)("passes the strictest type check", () =>
    expect(typeCheck({ "module.ts": code })).toEqual(CLEAN),
  );

  test.runIf(!options.wasm)("passes the linter, and verify after Prettier", async () => {
    const lint = inTemporaryFolder((folder) => {
      writeFiles(folder, { "module.ts": code, "biome.json": "{}" });
      return runTool("@biomejs/biome", "biome", ["lint", "--error-on-warnings", "module.ts"], folder);
    });
    expect(lint.status, lint.output).toBe(0);
    if (!options.target) return;
    const formatted = await format(code, { parser: "typescript", singleQuote: true, semi: false });
    expect((await verify(formatted)).failures).toEqual([]);
  });

  test.runIf(options.target && !options.wasm)("survives each minifier", () => {
    for (const minify of Object.values(MINIFIERS))
      expectAllRight(load<WithFormulas>(minify(stripTypes(code)), "js").module);
  });

  test("runs on vectors, with the same exact integer for every entry", () => {
    const [xs, k] = [[3n, P - 1n, 0n], -(2n ** 99n) - 1n];
    const out = [...[0, 1, 2].map(() => module.vectorFromBigInts(xs)), new Int32Array(3)];
    module.callsEach(out, module.vectorFromBigInts(xs), k, 4);
    const columns = out.map((v, index) => (index < 3 ? module.vectorToBigInts(v) : [...v]));
    expect(xs.map((_, i) => columns.map((column) => column[i]))).toEqual(xs.map((x) => PLAIN.calls(x, k, 4)));
  });

  test("takes and fills arrays of elements, and leaves exact integers as they are", () => {
    const { fromBigInt, toBigInt, create } = module;
    const kept = create();
    const out = { rows: [{ sum: kept }] as unknown[], count: 0 };
    module.rowsInto(
      out,
      SOME_ROWS.map((row) => ({ ...row, p: mapResidues(row.p, fromBigInt) })),
    );
    const rows = out.rows.map((row: { sum: typeof kept }) => ({ ...row, sum: toBigInt(row.sum) }));
    expect({ ...out, rows }).toEqual(PLAIN.rows(SOME_ROWS));
    expect(toBigInt(kept)).toBe(rows[0].sum);
    const long = [1n, 2n, 3n, 4n].map(fromBigInt);
    module.spikeInto(long, 2, 1, 2);
    expect(long.map(toBigInt)).toEqual([0n, 9n]);
    module.hornerInto(long[1], long, long[1]);
    expect(toBigInt(long[1])).toBe(P - 9n);
  });

  test("throws the program's errors, names the line of its own, and works afterwards", () => {
    expect(() => module.calls(1n, 1n, 13)).toThrow(new TypeError("unlucky"));
    expect(() => module.calls(1n, 1n, -1)).toThrow(
      Object.assign(new RangeError('no "minus"\u2028'), { name: "Negative" }),
    );
    expect(() => module.calls(1n, 1n, 2 ** 31 - 1)).toThrow(/^formula\.ts:7: a number .* left 32 bits/);
    expect(() => module.operators(1n, 0n, 1)).toThrow(RangeError);
    for (const index of [5, -1])
      expect(() => module.spike(5, index, 5)).toThrow(`formula.ts:7: index ${index} is out of range for a length of 5`);
    expect(() => module.spike(-1, 0, 0)).toThrow(/^formula\.ts:7: .* -1 is negative/);
    for (const lengths of [
      [2 ** 31 - 1, 0, 1],
      [1, 0, 2 ** 25],
    ])
      expect(() => module.spike(...lengths)).toThrow(/^formula\.ts:7: .* limit of 1024 MiB/);
    expectAllRight();
  });

  test("names the entry that is of the wrong kind", () => {
    const [row] = SOME_ROWS;
    expect(() => module.horner(7n, 1n)).toThrow("a must be an array");
    expect(() => module.horner([1n, 2], 1n)).toThrow("a[1] must be a bigint");
    expect(() => module.horner(new Array(2), 1n)).toThrow("a[0] must be a bigint");
    expect(() => module.horner(new Array(2 ** 30), 1n)).toThrow(RangeError);
    expect(() => module.rows([row, { ...row, p: [1n, "2"] }])).toThrow("a[1].p[1] must be a bigint");
    expect(() => module.rows([{ ...row, tail: [1] }])).toThrow("a[0].tail must be of type Int16Array");
    expect(() => module.calls(1n, 1, 1)).toThrow("b must be a bigint");
  });

  test("is not spoilt by getters, setters and proxies that call formulas, or wipe", () => {
    let depth = 0;
    const meddle = (): void => {
      if (depth++ < 2) {
        expect(module.cross(watched({ x: 8n, y: 9n }), -1, { x: 11n })).toEqual({ u: 79n, n: -1, w: 91n });
        expect(module.horner([1n, 1n], 3n)).toBe(P - 4n);
        expect(() => module.calls(1n, 99n, -1)).toThrow(RangeError);
        module.wipe();
      }
      depth--;
    };
    const watched = (value) => {
      if (typeof value !== "object" || ArrayBuffer.isView(value)) return value;
      return new Proxy(value, {
        get(target, key) {
          meddle();
          return watched(target[key]);
        },
        set(target, key, item) {
          meddle();
          return Reflect.set(target, key, item);
        },
      });
    };
    for (const [name, ...args] of CALLS.slice(-7))
      expect(module[name](...args.map(watched)), name).toEqual(PLAIN[name].apply(null, args));
    const [out, args] = [{ u: module.create(), n: 0, w: module.create() }, [{ x: 2n, y: 3n }, 4, { x: 5n }]];
    module.crossInto(watched(out), ...mapResidues(args, module.fromBigInt).map(watched));
    expect([module.toBigInt(out.u), out.n, module.toBigInt(out.w)]).toEqual([7n, 4, 13n]);
    const entries = [];
    module.spikeInto(watched(entries), 3, 2, 3);
    expect(entries.map(module.toBigInt)).toEqual([0n, 0n, 9n]);
  });

  test("takes 2^16 entries in and gives them out", () => {
    const entries = module.spike(2 ** 16, 2 ** 16 - 2, 2 ** 16);
    expect(module.horner(entries, -3n)).toBe(27n);
  });
});
