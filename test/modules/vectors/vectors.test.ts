import { FFT, rootsOfUnity } from "@noble/curves/abstract/fft.js";
import { Field } from "@noble/curves/abstract/modular.js";
import { buildSync } from "esbuild";
import { afterEach, describe, expect, test, vi } from "vitest";
import { verify } from "../../../generator/index.js";
import { runSource } from "../../formula/front/run-source.js";
import { power, span } from "../../support/integers.js";
import { load } from "../../support/modules.js";
import { expectEachLikeSource, formulasFor } from "./check-each.js";
import { checkVectors, defaultRoot, residues, type VectorModule } from "./check-vectors.js";
import { BABYBEAR, DENSE_PRIME, expectEqual, storageOf, vectorModule } from "./modules.js";
import { laneListing, laneMismatchIn, withLaneListing } from "./mutants.js";

const small = await vectorModule({ modulus: BABYBEAR, wasm: true });
const dense = await vectorModule({ modulus: DENSE_PRIME, wasm: true }, formulasFor(DENSE_PRIME));
const source = runSource(formulasFor(DENSE_PRIME));

afterEach(() => void vi.unstubAllGlobals());

describe.each([
  ["a 31-bit field on lanes", small.backEnds[0], 4],
  ["a 31-bit field without WebAssembly", small.backEnds[1], 8],
  ["five limbs on lanes", dense.backEnds[0], 20],
  ["five limbs without WebAssembly", dense.backEnds[1], 24],
])("%s", (_, F, entryBytes) => {
  test("every function agrees with bigint", () => checkVectors(F, 259, expectEqual));

  test("entries are packed", () => {
    expect(storageOf(F.createVector(1000)).byteLength).toBe(1000 * entryBytes);
  });

  test("ntt agrees with noble's", () => {
    const field = Field(F.MODULUS);
    const xs = residues(F.MODULUS, 2048);
    const v = F.vectorFromBigInts(xs);
    F.ntt(v);
    expectEqual("ntt", F.vectorToBigInts(v), FFT(rootsOfUnity(field), field).direct(xs));
  });

  test("wipe clears vectors, and the module goes on working", () => {
    const [v, kept, a] = [F.vectorFromBigInts([1n, 2n, 3n]), F.vectorFromBigInts([4n]), F.fromBigInt(5n)];
    F.wipe(v, a);
    expect([storageOf(v).some(Boolean), F.toBigInt(a)]).toEqual([false, 0n]);
    F.vectorMul(kept, kept, F.vectorFromBigInts([3n]));
    expect(F.vectorToBigInts(kept)).toEqual([12n]);
  });

  test("a transform that finds no memory leaves its vector intact", () => {
    const xs = residues(F.MODULUS, 32_768);
    const v = F.vectorFromBigInts(xs);
    vi.stubGlobal("Int32Array", new Proxy(Int32Array, { construct: () => new Array(-1) }));
    expect(() => F.ntt(v)).toThrow(/no memory for \d+ more bytes/);
    expect(() => F.createVector(1)).toThrow(RangeError);
    vi.unstubAllGlobals();
    expectEqual("the entries", F.vectorToBigInts(v), xs);
  });
});

describe("bad arguments", () => {
  const [F] = dense.backEnds;
  const [v, longer, a] = [F.vectorFromBigInts([1n, 2n, 3n, 4n]), F.createVector(5), F.create()];

  test.each([
    [() => F.createVector(F.MAX_VECTOR_LENGTH + 1), RangeError, /length must be an integer from 0 to/],
    [() => F.createVector(1.5), RangeError, /length must be an integer/],
    [() => F.createVector(4n), TypeError, /length must be a number/],
    [() => F.vectorFromBigInts([1n, 2]), TypeError, /xs\[1\] must be a bigint/],
    [() => F.vectorFromBigInts(new Set([1n])), TypeError, /array of bigints/],
    [() => F.vectorFromBytesLE(new Uint8Array(F.BYTES + 1)), RangeError, /multiple of/],
    [() => F.vectorFromBytesBE(new Uint8Array(2 * F.BYTES).fill(255, F.BYTES)), RangeError, /entry 1 of bytes/],
    [() => F.vectorFromBytesBE([0]), TypeError, /Uint8Array/],
    [() => F.vectorAdd(v, v, longer), RangeError, /b has 5 entries and another has 4/],
    [() => F.vectorMul(v, v, [1n, 2n, 3n, 4n]), TypeError, /b must be a Vector/],
    [() => F.vectorSub(null, v, v), TypeError, /out must be a Vector/],
    [() => F.vectorInv(v, small.backEnds[0].createVector(4)), TypeError, /Vector of this module/],
    [() => F.vectorToBigInts(structuredClone(v)), TypeError, /Vector of this module/],
    [() => F.vectorScale(v, v, 3n), TypeError, /k must be an Element/],
    [() => F.vectorSet(v, 0, 3n), TypeError, /a must be an Element/],
    [() => F.vectorSet(v, 4, a), RangeError, /from 0 to 3/],
    [() => F.vectorGet(a, F.createVector(0), 0), RangeError, /empty/],
    [() => F.vectorDot(v, v, v), TypeError, /out must be an Element/],
    [() => F.vectorSlice(v, 3, 2), RangeError, /end must be an integer from 3 to 4/],
    [() => F.rootOfUnity(2 ** 21), RangeError, /from 1 to 2\^20/],
    [() => F.rootOfUnity(0), RangeError, /power of two/],
    [() => F.ntt(longer), RangeError, /the length of v must be a power of two/],
    [() => F.ntt(v, F.rootOfUnity(2)), RangeError, /root must have order 4/],
    [() => F.intt(v, F.rootOfUnity(8)), RangeError, /root must have order 4/],
    [() => F.ntt(v, 5n), TypeError, /root must be an Element/],
    [() => F.swappedEach([v, v], v, longer), RangeError, /b has 5 entries/],
    [() => F.swappedEach([v, v], v, a), TypeError, /b must be a Vector/],
    [() => F.firstNonZeroEach([v, [0, 0, 0, 0]], v, v), TypeError, /out\[1\] must be of type Uint8Array/],
  ])("%s is refused, and changes nothing", (call, type, message) => {
    expect(call).toThrow(type);
    expect(call).toThrow(message);
    expect(F.vectorToBigInts(v)).toEqual([1n, 2n, 3n, 4n]);
  });
});

describe.each([
  ["on lanes", dense.backEnds[0]],
  ["without WebAssembly", dense.backEnds[1]],
])("formulas %s", (_, F) => {
  test.each([1, 7, 301])("each of %i entries is what the source gives", (length) => {
    expectEachLikeSource(F, source, "mix", [[3n, -5n], 11n, 4, Uint8Array.of(1, 20, 3, 10)], length);
    expectEachLikeSource(F, source, "mix", [[3n, -5n], 11n, 1, Uint8Array.of(2)], length);
    expectEachLikeSource(F, source, "firstNonZero", [3n, 4n], length);
  });

  test("results may overwrite the arguments, and there may be no entries", () => {
    const [a, b, none] = [F.vectorFromBigInts([1n, 2n]), F.vectorFromBigInts([5n, 6n]), F.createVector(0)];
    F.swappedEach([a, b], a, b);
    F.swappedEach([none, none], none, none);
    expect([a, b].flatMap(F.vectorToBigInts)).toEqual([5n, 6n, 2n, 3n]);
  });
});

describe("the proof of the lanes", () => {
  test("the kernels are right on digits at their bounds", () => {
    expect([laneMismatchIn(small.code), laneMismatchIn(dense.code)]).toEqual([undefined, undefined]);
  });

  test("it says what is proved and what is only tested, and finds a changed constant of a formula", async () => {
    const { functions } = await verify(dense.code.replace(/(mixEach\$formula: [^\]]*?)0x3n/, "$10x4n"));
    expect(Object.fromEntries(functions.map(({ name, status }) => [name, status]))).toMatchObject({
      "lanes.butterfly": "proved",
      "lanes.swappedEach": "proved",
      "lanes.mixEach": "failed",
      mixEach: "tested",
      ntt: "tested",
    });
  });

  test("it finds a wrong sign, under a digest that matches", async () => {
    const mutant = await withLaneListing(small.code, (await laneListing(small.code)).replace("i64x2.add", "i64x2.sub"));
    expect(laneMismatchIn(mutant)).toBe("add is wrong");
    expect((await verify(mutant)).failures.map(({ name }) => name)).toEqual(["lanes.add"]);
  });
});

test("wipe leaves nothing of the entries in WebAssembly's memory", () => {
  const instances: WebAssembly.Instance[] = [];
  const Instance = new Proxy(WebAssembly.Instance, {
    construct: (Real, [module]) => instances[instances.push(new Real(module)) - 1],
  });
  vi.stubGlobal("WebAssembly", { Module: WebAssembly.Module, Instance });
  const F = load<VectorModule>(dense.code).module;
  F.wipe(F.createVector(1));
  const { memory } = instances[0].exports;
  const nonZero = () => [...new Int32Array(memory.buffer).entries()].filter(([, word]) => word !== 0);
  const constants = nonZero();
  const v = F.vectorFromBigInts(residues(F.MODULUS, 64));
  F.ntt(v);
  expect(nonZero().length).toBeGreaterThan(constants.length);
  F.wipe();
  expect(nonZero()).toEqual(constants);
  expect(constants[0][0], "the sink is clear").toBeGreaterThanOrEqual(4);
});

test("kept twiddle factors serve only their own root, when there are more roots than are kept", () => {
  const [F] = small.backEnds;
  for (let round = 0; round < 2; round++) {
    for (let k = 1n; k < 140n; k += 2n) {
      const root = power(defaultRoot(BABYBEAR, 256), k, BABYBEAR);
      const v = F.vectorFromBigInts(span(0, 255).map((j) => BigInt(j === 1)));
      F.ntt(v, F.fromBigInt(root));
      expect(F.vectorToBigInts(v)[3]).toBe(root ** 3n % BABYBEAR);
    }
  }
});

test("a bundle has only the part of vectors that it uses", () => {
  const bundle = (exports: string) => {
    const contents = `${dense.code.replaceAll(/^export /gm, "")}\nexport { ${exports} };`;
    return buildSync({ stdin: { contents, loader: "ts" }, bundle: true, format: "esm", write: false }).outputFiles[0]
      .text;
  };
  expect(bundle("mul, pow, swapped")).not.toMatch(/vector|LANE_|ENTRY_/i);
  expect(bundle("wipe")).not.toMatch(/LANE_BINARY/);
  const text = bundle("vectorFromBigInts, vectorMul, vectorToBigInts");
  expect(text).not.toMatch(/transformPass|WASM_BINARY|runOnLanes/);
  const F = load(text, "js").module;
  const v = F.vectorFromBigInts([7n]);
  F.vectorMul(v, v, v);
  expect(F.vectorToBigInts(v)).toEqual([49n]);
});
