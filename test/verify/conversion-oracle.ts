import { transformSync } from "esbuild";
import { headerOf, moduliBelow } from "./oracle.js";
import { seeded } from "./random.js";

const INTERNALS = ["canonical", "applyToGcd", "applyToInverse"];

/** Runs a module, with the internal kernels of a fixed one among its exports. Its check of the build is left out. */
function loadWithInternals(source) {
  const { code } = transformSync(source.replace("buildChecked = false", "buildChecked = true"), {
    loader: "ts",
    format: "cjs",
  });
  const internals = INTERNALS.map((name) => `${name}: typeof ${name} === "function" ? ${name} : undefined`);
  return new Function("module", `"use strict";${code}\nreturn { ${internals}, ...module.exports };`)({ exports: {} });
}

function demand(condition, what) {
  if (!condition) throw new Error(what);
}

function throws(call) {
  try {
    call();
    return false;
  } catch {
    return true;
  }
}

const mod = (x, m) => ((x % m) + m) % m;
const bytesOf = (x, count) => Uint8Array.from(Buffer.from(x.toString(16).padStart(2 * count, "0"), "hex"));
const numberOf = (bytes) => BigInt(`0x${Buffer.from(bytes).toString("hex")}`);

function checkAll(api, m, reduction, { limbs, limbBits, bounds }) {
  const random = seeded(m);
  const [shift, count] = [BigInt(limbBits), Math.ceil(m.toString(2).length / 8)];
  const [b, limit] = [1n << shift, 1n << BigInt(8 * count)];
  const factor = reduction === "montgomery" ? 1n << (BigInt(limbs) * shift) : 1n;
  const value = (digits) => digits.reduceRight((sum, digit) => (sum << shift) + BigInt(digit), 0n);
  const digitsOf = (x, length = limbs) =>
    length === 1 ? [Number(x)] : [Number(BigInt.asIntN(limbBits, x)), ...digitsOf((x + b / 2n) >> shift, length - 1)];
  const isElement = (a) => a.every((limb, i) => Number.isInteger(limb) && Math.abs(limb) <= bounds.Element[i]);
  const bits = Array.from({ length: 8 * count }, (_, i) => 1n << BigInt(i));
  const near = bits.flatMap((bit) => [bit, bit - 1n, m - bit, m + bit]);
  const numbers = [0n, m, limit - 1n, ...near, ...bits.map(() => random.bigBelow(m))].filter(
    (x) => x >= 0n && x < limit,
  );

  for (const x of numbers) {
    const expectElement = (name, argument, scale) => {
      const a = api[name]?.(argument);
      demand(!a || (isElement(a) && mod(value(a) - x * scale, m) === 0n), `${name} is wrong`);
    };
    expectElement("fromRaw", x - m, 1n);
    expectElement("fromBigInt", x, factor);
    for (const [name, bytes] of [
      ["fromBytesBE", bytesOf(x, count)],
      ["fromBytesLE", bytesOf(x, count).reverse()],
    ]) {
      if (x < m) expectElement(name, bytes, factor);
      else if (api[name])
        demand(
          throws(() => api[name](bytes)),
          `${name} takes a value that is not below m`,
        );
      if (api[name] && x === 0n)
        demand(
          throws(() => api[name](bytes.subarray(1))),
          `${name} takes too few bytes`,
        );
    }
  }

  const extreme = () => bounds.Element.map((bound) => random.pick([bound, -bound, 0, random.below(bound)]));
  const stored = numbers.flatMap((x) => [x, -x, (x * factor) % m]).map((x) => digitsOf(x));
  for (const a of [...stored, ...numbers.map(extreme)].filter(isElement)) {
    const before = value(a);
    const expectValue = (name, read, scale) => {
      const x = api[name] && read(api[name](a));
      demand(x === undefined || (x >= 0n && x < m && mod(x * scale - before, m) === 0n), `${name} is wrong`);
      demand(value(a) === before, `${name} changes its argument`);
    };
    expectValue("toRaw", (x) => x, 1n);
    expectValue("toBigInt", (x) => x, factor);
    expectValue("toBytesBE", (bytes) => (bytes.length === count ? numberOf(bytes) : -1n), factor);
    expectValue("toBytesLE", (bytes) => (bytes.length === count ? numberOf(bytes.reverse()) : -1n), factor);
    const digits = [...a];
    api.canonical?.(digits, digits);
    const isResidue = value(digits) === mod(before, m) && digits.every((digit) => digit >= 0 && digit < b);
    demand(!api.canonical || isResidue, "canonical is wrong");
  }

  for (const terms of api.dot ? [0, 1, 2, 33, 70] : []) {
    for (const make of [extreme, () => [...bounds.Element]]) {
      const [out, as, bs] = [extreme(), Array.from({ length: terms }, make), Array.from({ length: terms }, make)];
      api.dot(out, as, bs);
      const sum = as.reduce((total, a, i) => total + value(a) * value(bs[i]), 0n);
      demand(isElement(out) && mod(value(out) * factor - sum, m) === 0n, "dot is wrong");
    }
  }

  for (let round = 0; api.applyToGcd && round < 200; round++) {
    const row = () => {
      const u = random.pick([0, Number(b), random.below(Number(b))]);
      return [u, Number(b) - u].map((entry) => entry * random.pick([1, -1]));
    };
    // With x ≡ y (mod b) and u + v = b, u·x + v·y is a multiple of b.
    const exact = () => row().map(Math.abs);
    const x0 = random.bigBelow(2n * m) - m;
    const y0 = random.bigBelow(2n * m) - m;
    for (const [name, x, y, matrix, holds] of [
      ["applyToGcd", x0, y0 - ((y0 - x0) % b), [...exact(), ...exact()], (error) => error === 0n],
      ["applyToInverse", x0, y0, [...row(), ...row()], (error) => error % m === 0n],
    ]) {
      const pair = [digitsOf(x), digitsOf(y)];
      api[name](...pair, matrix);
      pair.forEach((result, i) => {
        const expected = BigInt(matrix[2 * i]) * x + BigInt(matrix[2 * i + 1]) * y;
        demand(holds(value(result) * b - expected) && isElement(result.slice(0, -1)), `${name} is wrong`);
      });
    }
  }
}

/** Runs the conversions, `canonical`, `dot` and the divsteps of a changed module against bigint. Returns what went wrong first. */
export function conversionMismatchIn(code, original = code) {
  try {
    const header = headerOf(original);
    const module = loadWithInternals(code);
    if (header.modulus) checkAll(module, header.modulus, header.reduction, header);
    const factories = { montgomery: module.createMontgomery, barrett: module.createBarrett };
    for (const [reduction, create] of Object.entries(factories)) {
      for (const m of create ? moduliBelow(header.bits, reduction === "montgomery") : []) {
        checkAll(create(m), m, reduction, header);
      }
    }
    return undefined;
  } catch (error) {
    return error.message;
  }
}
