/** Arguments that call the module again whenever it touches them. No result may change. */
import { expect } from "vitest";
import { bytesBE } from "../../support/integers.js";

// biome-ignore lint/suspicious/noExplicitAny: a module that is generated while the tests run has no declarations
type Module = any;
type Hook = <Value>(value: Value) => Value;

/** Wraps arrays, with all that they hold, and vectors in proxies, and bytes in a subclass. Each runs `disturb` when touched. */
function hookWith(disturb: () => void): Hook {
  class Hooked extends Uint8Array {}
  for (const key of ["length", "buffer", "byteOffset", Symbol.toStringTag]) {
    Object.defineProperty(Hooked.prototype, key, {
      get() {
        disturb();
        return Reflect.get(Uint8Array.prototype, key, this);
      },
    });
  }
  const hook = (value) => {
    if (value instanceof Uint8Array) return Hooked.from(value);
    if (typeof value !== "object" || value === null) return value;
    return new Proxy(value, {
      get(target, key) {
        disturb();
        return Array.isArray(target) ? hook(target[key]) : target[key];
      },
      set(target, key, item) {
        disturb();
        return Reflect.set(target, key, item);
      },
    });
  };
  return hook;
}

/** A call of each function, by name, on fresh values that `hook` has wrapped. Each gives plain data. */
function callsOf(F: Module, hook: Hook, seed: bigint): Record<string, () => unknown> {
  const m = F.MODULUS;
  const values = [1n, 2n, 3n, 4n].map((i) => ((m * seed) / (7n + i) + i) ** 2n % m);
  const [a, b] = values.map((x) => () => F.fromBigInt(x));
  const e = () => bytesBE(seed * 0x1235n, 3);
  const vector = (length = 5) => F.vectorFromBigInts(Array.from({ length }, (_, i) => values[i % 4] + BigInt(i)));
  const into = (name: string, ...makers: (() => unknown)[]) => {
    const out = F.create();
    return [F[name](hook(out), ...makers.map((make) => hook(make()))), F.toBigInt(out)];
  };
  const onVector = (name: string, length: number, ...makers: (() => unknown)[]) => {
    const out = vector(length);
    return [F[name](hook(out), ...makers.map((make) => hook(make()))), F.vectorToBigInts(out)];
  };
  const each = (names: string, call: (name: string) => unknown) =>
    names.split(" ").flatMap((name) => (F[name] ? [[name, () => call(name)]] : []));
  const pairs = (base: (x: bigint) => unknown) => values.slice(2).map((x) => [base(x), e()]);
  return Object.fromEntries([
    ...each("mul add sub", (name) => into(name, a, b)),
    ...each("sqr neg copy inv invVartime sqrt", (name) => into(name, a)),
    ...each("pow powVartime", (name) => into(name, a, e)),
    ...each("mulSmall", (name) => [3, 2 ** 40].map((k) => into(name, a, () => k))),
    ...each("dot", (name) =>
      into(
        name,
        () => [a(), b()],
        () => [b(), b()],
      ),
    ),
    ...each("multiPow", (name) => into(name, () => pairs(F.fromBigInt))),
    ...each("modMultiPow", (name) => F[name](hook(pairs((x) => x)))),
    ...each("modPow modPowVartime", (name) => F[name](values[0], hook(e()))),
    ...each("toBigInt toRaw toBytesBE toBytesLE isOdd isZero isSquare", (name) => F[name](hook(a()))),
    ...each("equals", (name) => F[name](hook(a()), hook(a()))),
    ...each("fromBytesBE reduceBytesBE", (name) => F.toBigInt(F[name](hook(F.toBytesBE(a()))))),
    ...each("fromBytesLE reduceBytesLE", (name) => F.toBigInt(F[name](hook(F.toBytesLE(a()))))),
    ...each("fixedBase", (name) => {
      const out = F.create();
      F[name](hook(a()), 24).pow(hook(out), hook(e()));
      return F.toBigInt(out);
    }),
    ...each("batchInv", (name) => {
      const outs = [F.create(), F.create()];
      return [F[name](hook(outs), hook([a(), b()])), outs.map(F.toBigInt)];
    }),
    ...each("vectorFromBigInts", (name) => F.vectorToBigInts(F[name](hook(values)))),
    ...each("vectorToBigInts vectorToBytesBE", (name) => F[name](hook(vector()))),
    ...each("vectorFromBytesLE", (name) => F.vectorToBigInts(F[name](hook(F.vectorToBytesLE(vector()))))),
    ...each("vectorSlice", (name) => F.vectorToBigInts(F[name](hook(vector()), 1))),
    ...each("vectorGet", (name) => into(name, vector, () => 3)),
    ...each("vectorSet", (name) => onVector(name, 5, () => 3, a)),
    ...each("vectorSum", (name) => into(name, vector)),
    ...each("vectorDot", (name) => into(name, vector, vector)),
    ...each("vectorAdd vectorMul", (name) => onVector(name, 5, vector, vector)),
    ...each("vectorScale", (name) => onVector(name, 5, vector, a)),
    ...each("vectorInv", (name) => onVector(name, 5, vector)),
    ...each("vectorPowers", (name) => onVector(name, 5, a)),
    ...each("vectorReverseBits", (name) => onVector(name, 8)),
    ...each("ntt intt", (name) => [4, 16].map((n) => onVector(name, n, () => F.rootOfUnity(n)))),
  ]);
}

const DISTURBING = ["dot", "pow", "inv", "toBytesBE", "vectorToBytesBE", "vectorScale"];

/** @param F a fixed module or a context. With vectors, 16 has to divide m − 1 or the module has no transforms */
export function expectReentrant(F: Module): void {
  const plain: Hook = (value) => value;
  const others = callsOf(F, plain, 3n);
  const disturb = (): void => {
    F.wipe();
    for (const name of DISTURBING) others[name]?.();
  };
  const resultsWith = (hook: Hook) => Object.entries(callsOf(F, hook, 5n)).map(([name, call]) => [name, call()]);
  expect(Object.fromEntries(resultsWith(hookWith(disturb)))).toEqual(Object.fromEntries(resultsWith(plain)));
}
