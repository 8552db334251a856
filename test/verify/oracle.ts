import { load } from "./load.js";
import { seeded } from "./random.js";

const MAX_SMALL = 2 ** 26;
const ROUNDS = 60;

/** What a header states, read without the code under test. */
export function headerOf(code) {
  const figures = (pattern) => pattern.exec(code).slice(1).map(Number);
  const [limbs, limbBits] = figures(/Layout: +(\d+) limbs of (\d+)/);
  const bounds = (type, count) => {
    const [limb, top] = figures(new RegExp(`// ${type}: +\\D+(\\d+)\\D+(\\d+)`));
    return Array.from({ length: count }, (_, index) => (index === count - 1 ? top : limb));
  };
  const [, hex, bits] = /Modulus: +(?:(0x\w+)|any below 2\^(\d+))/.exec(code);
  return {
    limbs,
    limbBits,
    modulus: hex && BigInt(hex),
    bits: Number(bits),
    reduction: /Reduction: +(\w+)/.exec(code)[1],
    bounds: { Element: bounds("Element", limbs), Loose: bounds("Loose", limbs), Wide: bounds("Wide", 2 * limbs) },
  };
}

/** Moduli for a limb-count module: the smallest, the largest, powers of two and their neighbours, and random ones. */
export function moduliBelow(bits, odd) {
  const random = seeded(bits);
  const limit = 1n << BigInt(bits);
  const all = [2n, 3n, limit - 1n, limit - 2n, limit / 2n, limit / 2n + 1n];
  all.push(random.bigBelow(limit) | 3n, random.bigBelow(1n << BigInt(bits >> 1)) | 3n, random.bigBelow(limit) | 2n);
  return all.filter((m) => !odd || m % 2n === 1n);
}

function demand(condition, what) {
  if (!condition) throw new Error(what);
}

/** Runs every kernel that `api` has against bigint, and throws at the first wrong result. */
function checkKernels(api, m, reduction, { limbs, limbBits, bounds }) {
  const random = seeded(m);
  const shift = BigInt(limbBits);
  const factor = reduction === "montgomery" ? 1n << (BigInt(limbs) * shift) : 1n;
  const value = (digits) => digits.reduceRight((sum, digit) => (sum << shift) + BigInt(digit), 0n);
  const digitsOf = (x, count) => {
    let rest = x;
    return Array.from({ length: count }, (_, index) => {
      const digit = index === count - 1 ? rest : BigInt.asIntN(limbBits, rest);
      rest = (rest - digit) >> shift;
      return Number(digit);
    });
  };
  const within = (digits, type) =>
    digits.length === bounds[type].length && digits.every((digit, i) => Math.abs(digit) <= bounds[type][i]);
  const half = 2 ** (limbBits - 1);
  const makers = [
    (type) => bounds[type].slice(),
    (type) => bounds[type].map((bound) => -bound),
    (type) => bounds[type].map((bound) => random.pick([bound, -bound, bound - 1, 1 - bound])),
    (type) =>
      bounds[type].map((bound) =>
        random.pick([0, 1, -1, half, -half, half - 1].filter((x) => x <= bound && -x <= bound)),
      ),
    (type) => bounds[type].map((bound) => random.below(2 * bound + 1) - bound),
    (type) => digitsOf(random.pick([0n, 1n, -1n, m, -m, m - 1n, m / 2n, random.bigBelow(m)]), bounds[type].length),
  ];
  // Results are fed back in, which makes chains of every kernel after every other.
  const results = { Element: [], Loose: [], Wide: [] };
  let round = 0;
  const any = (type) => {
    if (results[type].length > 0 && round % 3 === 2) return [...random.pick(results[type])];
    const digits = (round < makers.length ? makers[round] : random.pick(makers))(type);
    return within(digits, type) ? digits : any(type);
  };
  const expectOutput = (name, digits, type, expected, scale = 1n) => {
    demand((value(digits) * scale - expected) % m === 0n, `${name} is wrong modulo ${m}`);
    demand(within(digits, type), `${name} leaves the bounds of ${type}`);
    results[type].push([...digits]);
  };
  /** Calls a kernel with separate arrays, with one array for both inputs, and with each input as the output. */
  const check = (name, outType, inTypes, expected, scale, call = api[name]) => {
    if (!api[name]) return;
    for (const alias of ["none", "inputs", ...(outType === "Wide" || inTypes[0] === "Wide" ? [] : inTypes.keys())]) {
      const inputs = inTypes.map(any);
      if (alias === "inputs") inputs.fill(inputs[0]);
      const before = inputs.map(value);
      const out = inputs[alias] ?? any(outType);
      call(out, ...inputs);
      expectOutput(name, out, outType, expected(...before), scale);
      demand(
        inputs.every((input, i) => input === out || value(input) === before[i]),
        `${name} changes an input`,
      );
    }
  };
  const [one, two] = [["Element"], ["Element", "Element"]];
  for (; round < ROUNDS; round++) {
    const flag = round % 2;
    const k = random.pick([0, 1, -1, MAX_SMALL, -MAX_SMALL, random.below(MAX_SMALL)]);
    const sign = Math.sign(k);
    check("mul", "Element", ["Loose", "Loose"], (a, b) => a * b, factor);
    check("sqr", "Element", ["Loose"], (a) => a * a, factor);
    check("reduce", "Element", ["Wide"], (wide) => wide, factor);
    check("add", "Element", two, (a, b) => a + b);
    check("sub", "Element", two, (a, b) => a - b);
    check("neg", "Element", one, (a) => -a);
    check("copy", "Element", one, (a) => a);
    check("addLoose", "Loose", two, (a, b) => a + b);
    check("subLoose", "Loose", two, (a, b) => a - b);
    check("mulWide", "Wide", two, (a, b) => a * b);
    check("sqrWide", "Wide", one, (a) => a * a);
    check(
      "select",
      "Element",
      two,
      (a, b) => (flag ? b : a),
      1n,
      (out, a, b) => api.select(out, flag, a, b),
    );
    check(
      "mulSmall",
      "Element",
      one,
      (a) => a * BigInt(k),
      1n,
      (out, a) => api.mulSmall(out, a, k),
    );
    if (m % 2n === 1n && api.settleInverse) {
      const [out, x] = [any("Element"), random.bigBelow(2n * m) - m];
      api.settleInverse(out, digitsOf(x, limbs), sign);
      expectOutput("settleInverse", out, "Element", x * BigInt(sign));
    }
    for (const same of api.swap ? [false, true] : []) {
      const a = any("Element");
      const b = same ? a : any("Element");
      const before = [value(a), value(b)];
      api.swap(flag, a, b);
      expectOutput("swap", a, "Element", before[flag]);
      expectOutput("swap", b, "Element", before[1 - flag]);
    }
    // Random values are never congruent, so the pairs are a multiple of m apart, or a single digit more.
    const a = any("Element");
    const multiple = value(a) - (value(a) % m);
    for (const offset of [0n, 1n, -1n, m / 2n, 1n << (shift * BigInt(round % limbs)), random.bigBelow(m)]) {
      const [nearZero, nearA] = [multiple + offset, (value(a) % m) + offset].map((x) => digitsOf(x, limbs));
      const expected = offset % m === 0n;
      if (api.isZero && within(nearZero, "Element")) demand(api.isZero(nearZero) === expected, "isZero is wrong");
      if (api.equals && within(nearA, "Element")) {
        demand(api.equals(a, nearA) === expected && api.equals(nearA, a) === expected, "equals is wrong");
      }
    }
  }
}

function checkConstants(api, m, { limbs, limbBits }) {
  const [b, R, bits] = [1n << BigInt(limbBits), 1n << BigInt(limbs * limbBits), m.toString(2).length];
  const sizes = { BITS: bits, BYTES: Math.ceil(bits / 8), LIMBS: limbs, LIMB_BITS: limbBits, MAX_SMALL };
  const expected = { ...sizes, MODULUS: m, MU: (R * R) / m, R_MOD_M: R % m, R2_MOD_M: (R * R) % m };
  for (const [name, value] of Object.entries(expected)) demand((api[name] ?? value) === value, `${name} is wrong`);
  demand(api.M_PRIME === undefined || (api.M_PRIME * m + 1n) % b === 0n, "M_PRIME is wrong");
}

/**
 * Runs a changed module against plain bigint: on edge values, on limbs at the bounds that its own header states, with
 * aliased arguments and in chains. Returns what went wrong first, or undefined.
 */
export function mismatchIn(code, original = code) {
  try {
    const header = { ...headerOf(original), bounds: headerOf(code).bounds };
    const module = load(code);
    if (header.modulus) {
      checkConstants(module, header.modulus, header);
      checkKernels(module, header.modulus, header.reduction, header);
      return undefined;
    }
    demand((module.MAX_BITS ?? header.bits) === header.bits, "MAX_BITS is wrong");
    const factories = { montgomery: module.createMontgomery, barrett: module.createBarrett };
    for (const [reduction, create] of Object.entries(factories)) {
      for (const m of create ? moduliBelow(header.bits, reduction === "montgomery") : []) {
        const table = (module.startTable ?? module.contextTable)(m, header.limbs, header.limbBits);
        const context = { settleInverse: module[`${reduction}Kernels`](table).settleInverse, ...create(m) };
        checkConstants(context, m, header);
        checkKernels(context, m, reduction, header);
      }
    }
    return undefined;
  } catch (error) {
    return error.message;
  }
}
