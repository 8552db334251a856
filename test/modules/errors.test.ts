import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { twoTo } from "../support/integers.js";
import { checkedIn, fresh, type Sized } from "../support/modules.js";

const sized = checkedIn<Sized>("bits256").module;

function expectError(run, type, message) {
  expect(run).toThrow(type);
  expect(run).toThrow(message);
}

describe.each([
  ...["bn254-fr", "curve25519-fp", "even256", "bn254-fr-wasm"].map((name) => [name, checkedIn(name).module]),
  ["--target bigint", (await fresh({ modulus: "goldilocks", target: "bigint" })).module],
  ["a Montgomery context", sized.createMontgomery(1_000_003n)],
  ["a Barrett context", sized.createBarrett(1_000_000n)],
])("%s", (_, field) => {
  const a = field.fromBigInt(5n);
  const out = field.fromBigInt(7n);
  const table = field.fixedBase(a, 12);
  const powers = [(e) => field.pow(out, a, e), (e) => field.powVartime(out, a, e), (e) => table.pow(out, e)];

  test("what is not a bigint is a TypeError that names x", () => {
    const names = ["fromBigInt", "fromRaw", "wideFromBigInt", "modPow", "modPowVartime", "modInv", "modSqrt"];
    for (const name of names.filter((candidate) => candidate in field)) {
      for (const x of [5, "5", null, undefined, a])
        expectError(() => field[name](x, 1n), TypeError, /^x must be a bigint/);
    }
    expect(() => field.modMultiPow([[5, 1n]])).toThrow(TypeError);
  });

  test("what is not an element is a TypeError that names the argument", () => {
    for (const bad of [5n, undefined, null, {}, [], field.createWide(), new Uint8Array(field.LIMBS)]) {
      for (const name of ["toBigInt", "toRaw", "toBytesBE", "toBytesLE", "isOdd"]) {
        expectError(() => field[name](bad), TypeError, /^a must be an Element/);
      }
      for (const name of ["pow", "powVartime"]) {
        expectError(() => field[name](out, bad, 1n), TypeError, /^a must be an Element/);
        expectError(() => field[name](bad, a, 1n), TypeError, /^out must be an Element/);
      }
      expectError(() => field.multiPow(bad, []), TypeError, /^out must/);
      expectError(() => field.multiPow(out, [[bad, 1n]]), TypeError, "base of terms[0]");
      expectError(() => field.fixedBase(bad, 8), TypeError, /^g must/);
      expectError(() => table.pow(bad, 1n), TypeError, /^out must/);
      expectError(() => field.batchInv([out], [bad]), TypeError, "of as");
      expectError(() => field.batchInv([bad], [a]), TypeError, "of outs");
    }
  });

  test("bytes of another length or type are refused", () => {
    for (const read of [field.fromBytesBE, field.fromBytesLE]) {
      for (const length of [0, field.BYTES - 1, field.BYTES + 1]) {
        expectError(() => read(new Uint8Array(length)), RangeError, `length ${field.BYTES}, not ${length}`);
      }
      expectError(() => read(new Uint8Array(field.BYTES).fill(255)), RangeError, "0 to MODULUS - 1");
      for (const bytes of [new Array(field.BYTES).fill(0), new Int8Array(field.BYTES), "00", null]) {
        expectError(() => read(bytes), TypeError, /^bytes must be a Uint8Array/);
      }
    }
  });

  test("a Buffer and another realm's Uint8Array count as bytes", () => {
    for (const bytes of [Buffer.alloc(field.BYTES), runInNewContext(`new Uint8Array(${field.BYTES})`)]) {
      bytes[field.BYTES - 1] = 3;
      expect(field.toBigInt(field.fromBytesBE(bytes))).toBe(3n);
      expect(field.modPow(2n, bytes)).toBe(8n);
    }
  });

  test("wideFromBigInt refuses −1 and R²", () => {
    const bits = 2 * field.LIMBS * field.LIMB_BITS;
    for (const x of [-1n, twoTo(bits)]) expectError(() => field.wideFromBigInt(x), RangeError, `2^${bits}`);
  });

  test("a negative exponent of an element is a RangeError, and one of another type a TypeError", () => {
    for (const run of powers) {
      expectError(() => run(-1n), RangeError, /^e must be at least 0/);
    }
    for (const run of [...powers, (e) => field.modPow(5n, e), (e) => field.modPowVartime(5n, e)]) {
      for (const e of [3, "3", [3], new Uint16Array(1), undefined]) expectError(() => run(e), TypeError, /^e must be/);
    }
    for (const [e, type] of [
      [-1n, RangeError],
      [3, TypeError],
    ]) {
      expectError(
        () =>
          field.multiPow(
            out,
            [1n, e].map((exponent) => [a, exponent]),
          ),
        type,
        "exponent of terms[1]",
      );
    }
    expectError(() => field.modMultiPow([[5n, 3]]), TypeError, "exponent of terms[0]");
  });

  test("a negative power of what has no inverse is a RangeError that names the base", () => {
    for (const run of [field.modPow, field.modPowVartime])
      expectError(() => run(0n, -1n), RangeError, /^x has no inverse/);
    expectError(() => field.modMultiPow([1n, 0n].map((x) => [x, -1n])), RangeError, "base of terms[1] has no inverse");
  });

  test("reduceBytes refuses what is not bytes", () => {
    for (const read of [field.reduceBytesBE, field.reduceBytesLE]) {
      for (const bytes of [[], new Int8Array(2), "00", 5n, null]) {
        expectError(() => read(bytes), TypeError, /^bytes must be a Uint8Array/);
      }
    }
  });

  test("terms that are not pairs are a TypeError", () => {
    for (const terms of [undefined, {}, [a, 1n], [[a]], [[a, 1n, 1n]], new Array(1)]) {
      expectError(() => field.multiPow(out, terms), TypeError, /^terms must/);
      expectError(() => field.modMultiPow(terms), TypeError, /^terms must/);
    }
  });

  test("fixedBase refuses a size that is no positive integer, and an exponent beyond its size", () => {
    for (const bits of [0, -1, 1.5, Number.NaN, 2 ** 20 + 1]) {
      expectError(() => field.fixedBase(a, bits), RangeError, /^exponentBits must be an integer from 1/);
    }
    expectError(() => field.fixedBase(a, 8n), TypeError, /^exponentBits must/);
    for (const e of [4096n, twoTo(100), Uint8Array.of(16, 0), Uint8Array.of(1, 0, 0, 0)]) {
      expectError(() => table.pow(out, e), RangeError, "below 2^12");
    }
  });

  test("mulSmall refuses a factor that is no safe integer", () => {
    for (const k of [0.5, Number.NaN, Number.POSITIVE_INFINITY, 2 ** 53]) {
      expectError(() => field.mulSmall(out, a, k), RangeError, /^k must/);
    }
    for (const k of [2n, "2", undefined]) expectError(() => field.mulSmall(out, a, k), TypeError, /^k must/);
  });

  test("batchInv refuses lists that differ in length, and what is no list", () => {
    expectError(() => field.batchInv([out], [a, a]), RangeError, /^outs must/);
    expectError(() => field.batchInv(undefined, []), TypeError, "arrays");
    expectError(() => field.batchInv([out], new Array(1)), TypeError, "of as");
  });

  test("dot refuses lists that differ in length, and what is no list", () => {
    expectError(() => field.dot(out, [a], [a, a]), RangeError, /^bs must have the length of as, 1, not 2/);
    for (const bad of [undefined, 5n, new Set([a])]) {
      expectError(() => field.dot(out, bad, []), TypeError, "arrays");
      expectError(() => field.dot(out, [], bad), TypeError, "arrays");
    }
  });

  test("modInv of a multiple of m is a RangeError", () => {
    for (const x of [0n, field.MODULUS]) expectError(() => field.modInv(x), RangeError, "no inverse");
  });

  test("a refused call leaves its output alone, and later calls work", () => {
    for (const run of powers) expect(() => run(-1n)).toThrow();
    expect(() => field.batchInv([out, out], [a, 5n])).toThrow();
    expect([field.toBigInt(out), field.modPow(5n, 3n)]).toEqual([7n, 125n]);
  });
});

test("jacobi is missing from an even module, and refused by an even context", () => {
  const context = sized.createBarrett(10n);
  expect("jacobi" in checkedIn("even256").module).toBe(false);
  expectError(() => context.jacobi(context.one()), RangeError, "odd modulus");
});
