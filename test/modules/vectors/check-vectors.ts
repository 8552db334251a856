/** Every function on vectors against plain `bigint`. It imports nothing that a browser lacks. */
import { inverse, mod, power } from "../../support/integers.js";

// biome-ignore lint/suspicious/noExplicitAny: a module that is generated while the tests run has no declarations
export type VectorModule = any;

export type Expect = (what: string, actual: unknown, expected: unknown) => void;

/** Residues whose digits are extreme in any radix, then ones that look random. */
export function residues(m: bigint, length: number, seed = 1n): bigint[] {
  const bits = BigInt(m.toString(2).length);
  const edges = [0n, 1n, m - 1n, m / 2n, m / 2n + 1n, (1n << (bits - 1n)) - 1n, 1n << (bits - 1n), m - 2n];
  let state = seed;
  return Array.from({ length }, (_, i) => {
    state = BigInt.asUintN(Number(bits) + 64, (state * state + 0x9e3779b97f4a7c15f39cn) ^ (state >> 17n));
    return mod(edges[(i * Number(seed)) % 37] ?? state >> 32n, m);
  });
}

function packed(xs: readonly bigint[], size: number, bigEndian: boolean): Uint8Array {
  const byte = (i: number) =>
    (xs[Math.floor(i / size)] >> BigInt(8 * (bigEndian ? size - 1 - (i % size) : i % size))) & 255n;
  return Uint8Array.from({ length: xs.length * size }, (_, i) => Number(byte(i)));
}

function checkConversions(F: VectorModule, xs: bigint[], expect: Expect) {
  const m = F.MODULUS;
  const v = F.vectorFromBigInts(xs.map((x, i) => x + BigInt((i % 3) - 1) * m * m));
  expect("length", v.length, xs.length);
  expect("vectorToBigInts", F.vectorToBigInts(v), xs);
  for (const order of ["BE", "LE"]) {
    const bytes = packed(xs, F.BYTES, order === "BE");
    expect(`vectorToBytes${order}`, F[`vectorToBytes${order}`](v), bytes);
    expect(`vectorFromBytes${order}`, F.vectorToBigInts(F[`vectorFromBytes${order}`](bytes)), xs);
  }
  for (const start of [0, 1, 4].filter((i) => i <= xs.length)) {
    const end = Math.max(start, xs.length - 2);
    const slice = F.vectorSlice(v, start, end);
    expect("vectorSlice", F.vectorToBigInts(slice), xs.slice(start, end));
    expect("the sum of a slice", total(F, slice), mod(sum(xs.slice(start, end)), m));
  }
  const [built, entry] = [F.createVector(xs.length), F.create()];
  for (const i of xs.keys()) {
    F.vectorGet(entry, v, i);
    F.vectorSet(built, xs.length - 1 - i, entry);
  }
  expect("vectorGet and vectorSet", F.vectorToBigInts(built), [...xs].reverse());
}

const sum = (xs: readonly bigint[]) => xs.reduce((all, x) => all + x, 0n);

function total(F: VectorModule, a: unknown, b?: unknown): bigint {
  const out = F.fromBigInt(1n);
  if (b) F.vectorDot(out, a, b);
  else F.vectorSum(out, a);
  return F.toBigInt(out);
}

const OPERATORS = {
  vectorAdd: (x: bigint, y: bigint) => x + y,
  vectorSub: (x: bigint, y: bigint) => x - y,
  vectorMul: (x: bigint, y: bigint) => x * y,
};

/** Which of three vectors are `out`, `a` and `b`. */
const ALIASINGS = ["201", "001", "101", "200", "000"].map((digits) => [...digits].map(Number));

function checkArithmetic(F: VectorModule, xs: bigint[], ys: bigint[], expect: Expect) {
  const m = F.MODULUS;
  for (const [name, operator] of Object.entries(OPERATORS)) {
    for (const [out, a, b] of ALIASINGS) {
      const values = [xs, ys, xs];
      const vectors = values.map((each) => F.vectorFromBigInts(each));
      F[name](vectors[out], vectors[a], vectors[b]);
      values[out] = values[a].map((x, i) => mod(operator(x, values[b][i]), m));
      expect(`${name} on ${[out, a, b]}`, vectors.map(F.vectorToBigInts), values);
    }
  }
  const [a, b, out] = [F.vectorFromBigInts(xs), F.vectorFromBigInts(ys), F.createVector(xs.length)];
  expect("vectorSum", total(F, a), sum(xs) % m);
  expect("vectorDot", total(F, a, b), sum(xs.map((x, i) => x * ys[i])) % m);
  F.vectorScale(out, a, F.fromBigInt(-3n));
  expect(
    "vectorScale",
    F.vectorToBigInts(out),
    xs.map((x) => mod(-3n * x, m)),
  );
  for (const x of [0n, m - 1n, (5n * m) / 7n]) {
    const powers: bigint[] = [];
    for (const i of xs.keys()) powers.push(i === 0 ? 1n : (powers[i - 1] * x) % m);
    F.vectorPowers(out, F.fromBigInt(x));
    expect("vectorPowers", F.vectorToBigInts(out), powers);
    expect("the sum of powers", total(F, out), sum(powers) % m);
  }

  const inverses = xs.map((x) => inverse(x, m));
  expect("what vectorInv returns", F.vectorInv(out, a), !inverses.includes(undefined));
  expect(
    "vectorInv",
    F.vectorToBigInts(out),
    inverses.map((y) => y ?? 0n),
  );
  expect("the sum of inverses", total(F, out), sum(inverses.map((y) => y ?? 0n)) % m);
  const units = F.vectorFromBigInts(xs.filter((_, i) => inverses[i] !== undefined));
  expect("vectorInv on units", F.vectorInv(units, units), true);
  expect(
    "vectorInv in place",
    F.vectorToBigInts(units),
    inverses.filter((y) => y !== undefined),
  );
}

function checkReversal(F: VectorModule, bits: number, expect: Expect) {
  const xs = residues(F.MODULUS, 1 << bits, 3n);
  const v = F.vectorFromBigInts(xs);
  F.vectorReverseBits(v);
  const mirrored = (i: number) => Number.parseInt([...i.toString(2).padStart(bits, "0")].reverse().join(""), 2);
  expect(
    `vectorReverseBits of ${xs.length}`,
    F.vectorToBigInts(v),
    xs.map((_, i) => xs[mirrored(i)]),
  );
}

/** No result may drift out of the bounds that the next kernel needs. */
function checkChain(F: VectorModule, steps: number, expect: Expect) {
  const values = [1n, 2n].map((seed) => residues(F.MODULUS, 11, seed));
  const vectors = values.map((each) => F.vectorFromBigInts(each));
  for (let step = 0; step < steps; step++) {
    const name = step % 50 < 20 ? "vectorAdd" : step % 50 < 45 ? "vectorSub" : "vectorMul";
    const [out, b] = [step % 2, step % 3 === 0 && name === "vectorAdd" ? step % 2 : 1 - (step % 2)];
    F[name](vectors[out], vectors[out], vectors[b]);
    values[out] = values[out].map((x, i) => mod(OPERATORS[name](x, values[b][i]), F.MODULUS));
  }
  expect("a long chain", vectors.map(F.vectorToBigInts), values);
}

export function defaultRoot(m: bigint, n: number): bigint {
  let g = 2n;
  while (n > 1 && power(g, (m - 1n) / 2n, m) === 1n) g++;
  return n > 1 ? power(g, (m - 1n) / BigInt(n), m) : 1n;
}

/** Compares with the definition: at every index of a short vector, and at a few of a long one. */
export function checkTransform(F: VectorModule, n: number, expect: Expect) {
  const m = F.MODULUS;
  const standard = defaultRoot(m, n);
  expect(`rootOfUnity(${n})`, F.toBigInt(F.rootOfUnity(n)), standard);
  const xs = residues(m, n);
  for (const exponent of [1n, 3n]) {
    const root = power(standard, exponent, m);
    const given = exponent === 1n ? undefined : F.fromBigInt(root);
    const v = F.vectorFromBigInts(xs);
    F.ntt(v, given);
    const ys = F.vectorToBigInts(v);
    const indexes = n <= 64 ? [...xs.keys()] : [1, n - 1, Math.floor(0.618 * n), Math.floor(0.271 * n)];
    const points = indexes.map((k) => power(root, BigInt(k), m));
    const expected = points.map((point) => xs.reduceRight((y, x) => (y * point + x) % m, 0n));
    expect(
      `ntt of ${n}`,
      indexes.map((k) => ys[k]),
      expected,
    );
    F.intt(v, given);
    expect(
      `intt of ${n}`,
      F.vectorToBigInts(v).findIndex((x: bigint, i: number) => x !== xs[i]),
      -1,
    );
  }
}

/** @param longest the most entries of a vector, which should be enough for several runs of registers */
export function checkVectors(F: VectorModule, longest: number, expect: Expect) {
  const m = F.MODULUS;
  for (const length of [0, 1, 2, 3, 4, 5, 37, longest]) {
    const within: Expect = (what, actual, expected) => expect(`${what}, length ${length}`, actual, expected);
    checkConversions(F, residues(m, length), within);
    checkArithmetic(F, residues(m, length), residues(m, length, 2n), within);
  }
  for (const bits of [0, 1, 2, 3, 6]) checkReversal(F, bits, expect);
  checkChain(F, 300, expect);
  for (let n = 1; F.ntt && n <= longest && (m - 1n) % BigInt(n) === 0n; n *= 2) checkTransform(F, n, expect);
}
