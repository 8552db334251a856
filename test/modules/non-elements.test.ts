import { describe, expect, test } from "vitest";
import { checkedIn, fresh, type Sized } from "../support/modules.js";

const sized = checkedIn<Sized>("bits256").module;

/** Every function, with a call for each element that it reads. `x` is the argument under test, and `o` an output. */
const READS = {
  ...Object.fromEntries(
    ["toBigInt", "toRaw", "toBytesBE", "toBytesLE", "isZero", "isOdd", "isSquare", "jacobi"].map((name) => [
      name,
      [(F, x) => F[name](x)],
    ]),
  ),
  ...Object.fromEntries(["inv", "invVartime", "sqrt"].map((name) => [name, [(F, x, o) => F[name](o, x)]])),
  ...Object.fromEntries(
    ["pow", "powVartime"].map((name) => [name, [0n, 5n].map((e) => (F, x, o) => F[name](o, x, e))]),
  ),
  equals: [(F, x) => F.equals(x, F.one()), (F, x) => F.equals(F.one(), x), (F, x) => F.equals(x, x)],
  multiPow: [0n, 5n].map(
    (e) => (F, x, o) =>
      F.multiPow(
        o,
        [F.one(), x].map((base) => [base, e]),
      ),
  ),
  fixedBase: [(F, x, o) => F.fixedBase(x, 8).pow(o, 5n)],
  batchInv: [(F, x, o) => F.batchInv([F.create(), o], [F.one(), x])],
};

/** These do not check, so what they write from a bad argument has to be refused later. */
const UNCHECKED = {
  ...Object.fromEntries(
    ["add", "sub", "mul"].map((name) => [
      name,
      [(F, x, o) => F[name](o, x, F.one()), (F, x, o) => F[name](o, F.create(), x)],
    ]),
  ),
  ...Object.fromEntries(["sqr", "neg", "copy", "reduce"].map((name) => [name, [(F, x, o) => F[name](o, x)]])),
  ...Object.fromEntries(
    ["addLoose", "subLoose"].map((name) => [
      name,
      [through("createLoose", "sqr", (F, x, t) => F[name](t, F.one(), x))],
    ]),
  ),
  mulWide: [through("createWide", "reduce", (F, x, t) => F.mulWide(t, F.create(), x))],
  sqrWide: [through("createWide", "reduce", (F, x, t) => F.sqrWide(t, x))],
  mulSmall: [0, 3, 2 ** 40].map((k) => (F, x, o) => F.mulSmall(o, x, k)),
  select: [0, 1].map((flag) => (F, x, o) => F.select(o, flag, F.one(), x)),
  swap: [(F, x, o) => F.swap(1, o, x)],
  dot: [(F, x, o) => F.dot(o, [F.one(), x], [F.one(), F.create()]), (F, x, o) => F.dot(o, [F.one()], [x])],
};

/** These take a bigint or bytes where the others take an element. */
const CONVERTS = {
  ...Object.fromEntries(
    [
      ...["fromBigInt", "fromRaw", "wideFromBigInt", "modPow", "modPowVartime", "modInv", "modSqrt"],
      ...["fromBytesBE", "fromBytesLE", "reduceBytesBE", "reduceBytesLE"],
    ].map((name) => [name, [(F, x) => F[name](x, 3n), (F, x) => F[name](x, -3n)]]),
  ),
  modMultiPow: [(F, x) => F.modMultiPow([[x, 3n]])],
};

const READ_NOTHING = ["create", "createLoose", "createWide", "one", "backend", "instructions", "wipe"];

function through(create, finish, start) {
  return (F, x, o) => {
    const between = F[create]();
    start(F, x, between);
    F[finish](o, between);
  };
}

describe.each([
  ...["bn254-fr", "curve25519-fp", "even256", "bn254-fr-wasm", "modp2048-wasm"].map((n) => [n, checkedIn(n).module]),
  ["--target bigint", (await fresh({ modulus: "goldilocks", target: "bigint" })).module],
  ["a Montgomery context", sized.createMontgomery(1_000_003n)],
  ["a Barrett context", sized.createBarrett(1_000_003n)],
  ["an even context", sized.createBarrett(1_000_000n)],
])("%s", (_, F) => {
  const functions = Object.keys(F).filter((name) => typeof F[name] === "function");
  const callsOf = (table) => functions.flatMap((name) => (table[name] ?? []).map((call) => [name, call]));
  const reads = callsOf(READS).filter(([name]) => name !== "jacobi" || F.MODULUS % 2n === 1n);
  const withLimb = (index, limb) => Object.assign(F.one(), { [index]: limb });
  const spoilt = () => {
    const a = F.create();
    F.addLoose(a, 7n, 7n);
    return a;
  };
  const strangers = () => [7n, 0n, 4, "4", null, undefined, {}, [], spoilt()];
  const lookalikes = () => [
    { ...F.one() },
    Float64Array.from(F.one(), Number),
    F.createWide(),
    ...[0, F.LIMBS - 1].flatMap((i) => [0.5, 2 ** 40, Number.NaN, undefined, "1"].map((limb) => withLimb(i, limb))),
  ];

  test("every function is accounted for below", () => {
    const known = [...Object.keys({ ...READS, ...UNCHECKED, ...CONVERTS }), ...READ_NOTHING];
    expect(functions.filter((name) => !known.includes(name))).toEqual([]);
  });

  test("what gives a result or starts a long operation refuses a non-element or spoilt limbs, and writes nothing", () => {
    const out = F.fromBigInt(9n);
    for (const [name, call] of reads) {
      for (const bad of [...strangers(), ...lookalikes()]) {
        expect(() => call(F, bad, out), name).toThrow(TypeError);
        expect(() => call(F, bad, out), name).toThrow(/must be an Element/);
      }
    }
    expect(F.toBigInt(out)).toBe(9n);
  });

  test("what the unchecked functions make of a non-element never becomes a number", () => {
    for (const [name, call] of callsOf(UNCHECKED)) {
      for (const bad of strangers()) {
        const out = F.create();
        const run = () => [call(F, bad, out), F.toBytesBE(out)];
        expect(run, `${name} of ${String(bad).slice(0, 9)}`).toThrow(TypeError);
      }
    }
  });

  test("what takes a bigint or bytes refuses an element", () => {
    for (const [name, call] of callsOf(CONVERTS)) {
      for (const bad of [F.one(), spoilt(), 4, null]) expect(() => call(F, bad), name).toThrow(TypeError);
    }
  });

  test("a spoilt element can be written to again, and no scratch stays spoilt", () => {
    for (const [name, call] of [...reads, ...callsOf(UNCHECKED)].filter(([n]) => !["swap", "reduce"].includes(n))) {
      const [reused, clean] = [spoilt(), F.create()];
      const results = [reused, clean].map((out) => call(F, F.fromBigInt(9n), out));
      expect(results[0], name).toEqual(results[1]);
      if (call.length === 3) expect(F.toBigInt(reused), name).toBe(F.toBigInt(clean));
    }
  });

  test("an output that is no element is refused by whatever checks its input", () => {
    for (const [name, call] of reads.filter(([, each]) => each.length === 3)) {
      for (const bad of [7n, undefined, {}, []]) expect(() => call(F, F.one(), bad), name).toThrow(TypeError);
    }
  });
});
