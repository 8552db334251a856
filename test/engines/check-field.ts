/** Checks every operation of a module or context against plain `bigint`. It uses nothing but the language. */
import type * as anyModule from "../../generated/bn254-fr.js";

export type Field = typeof anyModule;
/** Records one comparison. */
export type Expect = (what: string, actual: unknown, expected: unknown) => void;

const mod = (x: bigint, m: bigint) => ((x % m) + m) % m;
const gcd = (a: bigint, b: bigint) => {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
};

function power(x: bigint, e: bigint, m: bigint) {
  let result = 1n;
  for (const bit of e.toString(2)) result = (result * result * (bit === "1" ? x : 1n)) % m;
  return result;
}

function bytesBE(x: bigint, length: number) {
  return Uint8Array.from({ length }, (_, i) => Number((x >> BigInt(8 * (length - 1 - i))) & 255n));
}

function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return (error as Error).name;
  }
  return "nothing";
}

/** R, and the factor that a stored residue carries. */
function radices(F: Field) {
  const R = 1n << BigInt(F.LIMBS * F.LIMB_BITS);
  return { R, factor: F.REDUCTION === "montgomery" ? R : 1n };
}

function checkConstants(F: Field, m: bigint, expect: Expect) {
  const { R } = radices(F);
  expect("MODULUS, MU, BITS", [F.MODULUS, F.MU, F.BITS], [m, (R * R) / m, m.toString(2).length]);
  if (m % 2n === 0n) return;
  expect("R_MOD_M, R2_MOD_M", [F.R_MOD_M, F.R2_MOD_M], [R % m, (R * R) % m]);
  expect("M_PRIME", BigInt.asUintN(F.LIMB_BITS, m * F.M_PRIME + 1n), 0n);
}

function checkConversions(F: Field, m: bigint, x: bigint, expect: Expect) {
  const { R, factor } = radices(F);
  const [a, out, bytes] = [F.fromBigInt(x - 3n * m), F.create(), bytesBE(x, F.BYTES)];
  expect("fromBigInt", F.toBigInt(a), x);
  expect("toBytes", [F.toBytesBE(a), F.toBytesLE(a).reverse()], [bytes, bytes]);
  expect("fromBytes", [F.fromBytesBE(bytes), F.fromBytesLE(bytes.slice().reverse())].map(F.toBigInt), [x, x]);
  expect("toRaw, fromRaw", [F.toRaw(a), F.toRaw(F.fromRaw(x))], [(x * factor) % m, x]);
  expect("isZero, isOdd", [F.isZero(a), F.isOdd(a)], [x === 0n, x % 2n === 1n]);
  F.reduce(out, F.wideFromBigInt(R * R - 1n - x));
  expect("reduce", (F.toRaw(out) * factor) % m, (R * R - 1n - x) % m);
}

function checkRing(F: Field, m: bigint, x: bigint, y: bigint, expect: Expect) {
  const [a, b, out] = [F.fromBigInt(x), F.fromBigInt(y), F.create()];
  const [wide, sum, difference] = [F.createWide(), F.createLoose(), F.createLoose()];
  const gives = (what: string, expected: bigint, _done: unknown) => expect(what, F.toBigInt(out), mod(expected, m));
  gives("add", x + y, F.add(out, a, b));
  gives("sub", x - y, F.sub(out, a, b));
  gives("neg", -x, F.neg(out, a));
  gives("mul", x * y, F.mul(out, a, b));
  gives("sqr", x * x, F.sqr(out, a));
  gives("copy", y, F.copy(out, b));
  gives("mulSmall", x * -121665n, F.mulSmall(out, a, -121665));
  gives("select 0", x, F.select(out, 0, a, b));
  gives("select 1", y, F.select(out, 1, a, b));
  F.mulWide(wide, a, b);
  gives("mulWide", x * y, F.reduce(out, wide));
  F.sqrWide(wide, a);
  gives("sqrWide", x * x, F.reduce(out, wide));
  F.addLoose(sum, a, b);
  F.subLoose(difference, a, b);
  gives("addLoose, subLoose", x * x - y * y, F.mul(out, sum, difference));
  expect("equals", F.equals(a, b), x === y);
  F.swap(1, a, b);
  F.swap(0, a, b);
  expect("swap", [a, b].map(F.toBigInt), [y, x]);
  F.wipe(a);
  expect("wipe", F.toBigInt(a), 0n);
}

function checkPowers(F: Field, m: bigint, x: bigint, y: bigint, e: bigint, expect: Expect) {
  const [a, b, out] = [F.fromBigInt(x), F.fromBigInt(y), F.create()];
  const gives = (what: string, expected: bigint, _done: unknown) => expect(what, F.toBigInt(out), expected);
  const single = power(x, e, m);
  const double = (single * power(y, 65537n, m)) % m;
  const length = Math.ceil(e.toString(2).length / 8);
  gives("pow", single, F.pow(out, a, bytesBE(e, length)));
  gives("powVartime", single, F.powVartime(out, a, e));
  gives(
    "multiPow",
    double,
    F.multiPow(out, [
      [a, e],
      [b, 65537n],
    ]),
  );
  gives("fixedBase", single, F.fixedBase(a, 8 * length).pow(out, e));
  expect(
    "modPow, modMultiPow",
    [
      F.modPow(x, e),
      F.modMultiPow([
        [x, e],
        [y, 65537n],
      ]),
    ],
    [single, double],
  );
}

function checkInverses(F: Field, m: bigint, values: bigint[], expect: Expect) {
  const batch = values.map((x) => F.fromBigInt(x));
  expect(
    "batchInv",
    F.batchInv(batch, batch),
    values.every((x) => gcd(x, m) === 1n),
  );
  for (const [i, x] of values.entries()) {
    const [out, unit] = [F.create(), gcd(x, m) === 1n];
    expect("inv", F.inv(out, F.fromBigInt(x)), unit);
    const inverse = F.toBigInt(out);
    expect("inv", unit ? (inverse * x) % m : inverse, unit ? 1n : 0n);
    expect("batchInv", F.toBigInt(batch[i]), inverse);
    expect("modInv", unit ? F.modInv(x) : thrownBy(() => F.modInv(x)), unit ? inverse : "RangeError");
  }
}

function checkRoot(F: Field, m: bigint, x: bigint, expect: Expect) {
  const [a, out, square] = [F.fromBigInt(x), F.create(), power(x, m >> 1n, m) <= 1n];
  expect("isSquare, sqrt", [F.isSquare(a), F.sqrt(out, a)], [square, square]);
  expect("sqrt", power(F.toBigInt(out), 2n, m), square ? x : 0n);
  expect("modSqrt", F.modSqrt(x), square ? F.toBigInt(out) : undefined);
}

/** Long enough for an engine's optimising compilers to take over part of the way through. */
function checkChain(F: Field, m: bigint, x: bigint, y: bigint, steps: number, expect: Expect) {
  const [a, b] = [F.fromBigInt(x), F.fromBigInt(y)];
  for (let step = 0; step < steps; step++) {
    F.mul(a, a, b);
    F.add(b, b, a);
    F.sqr(b, b);
    F.sub(a, a, b);
    x = (x * y) % m;
    y = ((y + x) * (y + x)) % m;
    x = mod(x - y, m);
  }
  expect("a long chain", [a, b].map(F.toBigInt), [x, y]);
}

/** `effort` is how many limb products the long chain may take. */
export function checkField(F: Field, m: bigint, effort: number, expect: Expect) {
  const [x, y] = [3n, 7n].map((seed) => power(seed, 0xfedcba987654321n, m));
  const values = [0n, 1n, m - 1n, m >> 1n, x, y];
  const large = F.BITS > 600;
  checkConstants(F, m, expect);
  // The first pass runs in the interpreter, and the second after the chain has made the kernels hot.
  for (const pass of ["cold", "hot"]) {
    const expectIn: Expect = (what, actual, expected) => expect(`${what} (${pass})`, actual, expected);
    if (pass === "hot") checkChain(F, m, x, y, Math.ceil(effort / (F.LIMBS + 8) ** 2), expectIn);
    for (const a of values) checkConversions(F, m, a, expectIn);
    for (const a of values) for (const b of values) checkRing(F, m, a, b, expectIn);
    for (const e of [0n, 1n, large ? BigInt.asUintN(96, y) : y]) checkPowers(F, m, x, y, e, expectIn);
    checkPowers(F, m, 0n, m - 1n, 0n, expectIn);
    checkInverses(F, m, values, expectIn);
    if ("sqrt" in F)
      for (const a of large ? [pass === "hot" ? (x * x) % m : m - 1n] : values) checkRoot(F, m, a, expectIn);
  }
  expect(
    "a bad encoding",
    thrownBy(() => F.fromBytesBE(new Uint8Array(F.BYTES + 1))),
    "RangeError",
  );
}
