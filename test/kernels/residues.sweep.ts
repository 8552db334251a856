import { describe, expect, test } from "vitest";
import { bitLength, mod, twoTo } from "../../generator/common/integers.js";
import { chooseIntegerLayout } from "../../generator/compile/integer-layout.js";
import { listingOf } from "../../generator/decompile/wasm/binary.js";
import { layOutArrays } from "../../generator/emit/wasm/assemble.js";
import { printWasmRoutine } from "../../generator/emit/wasm/print-routine.js";
import { residueFields } from "../../generator/emit/wasm/residue-fields.js";
import { RING_SUMS, type Sum } from "../../generator/formula/sum.js";
import { toSpec } from "../../generator/input/options.js";
import { range } from "../../generator/ir/at.js";
import { encodeWat } from "../../generator/ir/wasm/codec.js";
import { buildSum } from "../../generator/kernels/formula/sum-kernel.js";
import { ProgramBuilder } from "../../generator/kernels/program-builder.js";
import { planSums, type SumLayout } from "../../generator/layout/extensions/formulas.js";
import {
  integerResidues,
  isOdd,
  leavingLongs,
  type Residues,
  wideResidues,
} from "../../generator/layout/residue-kernels.js";
import type { FixedSpec } from "../../generator/spec/spec.js";
import { verifyResidueKernels } from "../../generator/verify/residue-kernels.js";

const BLS = 0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn;
const SECP = 2n ** 256n - 2n ** 32n - 977n;
const [SCRATCH, REGISTER, WORDS] = [4096, 8192, 12_288];

interface Subject {
  readonly residues: Residues;
  /** The kernel `$product`, and what it calls. */
  readonly product: string;
}

function onIntegers(modulus: bigint): Subject {
  const { plan } = chooseIntegerLayout(toSpec({ modulus }) as FixedSpec, () => true);
  const builder = new ProgramBuilder();
  buildSum(builder, plan, "product", RING_SUMS.mul as Sum, { shrinking: "fold" });
  const { addresses } = layOutArrays(plan, builder);
  return {
    residues: integerResidues(plan, plan.reductions.includes("montgomery")) as Residues,
    product: [...builder.routines.values()].map((routine) => printWasmRoutine(routine, addresses, false)).join("\n"),
  };
}

async function verified({ residues, product }: Subject, edit = (text: string): string => text): Promise<Buffer> {
  const odd = isOdd(residues);
  const fields = residueFields(residues, { tests: odd, inverts: odd, longs: true }, SCRATCH, "product").join("\n");
  const binary = await encodeWat(
    `(module (memory (export "memory") 1) (export "a*b" (func $product)) ${product} ${edit(fields)})`,
  );
  await verifyResidueKernels(await listingOf(binary), residues, SCRATCH);
  return binary;
}

const gcd = (x: bigint, y: bigint): bigint => (y === 0n ? x : gcd(y, x % y));

describe("the zero test, the inverse and the conversions of a formula binary", () => {
  test.each([
    ["2", 2n],
    ["3", 3n],
    ["2^64 − 59", 2n ** 64n - 59n],
    ["2^127 − 1", 2n ** 127n - 1n],
    ["2^128", 2n ** 128n],
    ["a composite", 3n * 5n * (2n ** 61n - 1n)],
    ["secp256k1", SECP],
    ["BLS12-381", BLS],
  ])("are proved, and agree with bigint modulo %s", async (_, m) => {
    const subject = onIntegers(m);
    const { register, storedBits } = subject.residues;
    const { count, bits } = register;
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(await verified(subject))));
    const call = (name: string, ...args: number[]): number => (exports[name] as (...args: number[]) => number)(...args);
    const { buffer } = exports.memory as WebAssembly.Memory;
    const cells = new BigInt64Array(buffer, REGISTER, count);
    const words = new BigUint64Array(buffer, WORDS, leavingLongs(subject.residues));
    const held = (): bigint => cells.reduceRight((sum, digit) => (sum << BigInt(bits)) + digit, 0n);

    const high = register.high - 2n * twoTo((count - 1) * bits);
    const most = (high / m) * m;
    const spread = range(40).map((i) => 0x9e3779b97f4a7c15n ** BigInt(i + 9) % high);
    const sizes = [0n, 1n, 2n, 3n, 5n, m - 1n, m, m + 1n, m / 2n, most, most - 1n, high, twoTo(bits), ...spread];
    for (const x of sizes.filter((size) => size <= high).flatMap((size) => [size, -size])) {
      let rest = x;
      for (const i of range(count)) {
        cells[i] = i < count - 1 ? BigInt.asIntN(bits, rest) : rest;
        rest = (rest - (cells[i] as bigint)) >> BigInt(bits);
      }
      call("leaveLongs", WORDS, REGISTER);
      const value = words.reduceRight((sum, word) => (sum << 64n) + word, 0n);
      expect(mod(value << BigInt(storedBits), m)).toBe(mod(x, m));
      if (isOdd(subject.residues)) {
        expect(value).toBeLessThan(m);
        expect(call("testZero", REGISTER)).toBe(Number(x % m === 0n));
        call("inverse", REGISTER, REGISTER);
        if (gcd(m, mod(x, m)) === 1n) expect(mod(x * held(), m)).toBe(twoTo(2 * storedBits) % m);
        else expect(held()).toBe(0n);
      }
      words.set(range(words.length).map((i) => mod(x, m) >> BigInt(64 * i)));
      call("enterLongs", REGISTER, WORDS);
      expect(mod(held(), m)).toBe(mod(x << BigInt(storedBits), m));
    }
  });

  test.each([2n ** 127n - 1n, SECP, BLS])("are proved on wide arithmetic", async (m) => {
    const residues = wideResidues(planSums(m, bitLength(m)) as SumLayout);
    await expect(verified({ residues, product: "(func $product (param i32 i32 i32))" })).resolves.toBeDefined();
  });

  test.each([
    ["a digit that is not tested", /\(i64\.or \(i64\.load offset=8 \(i32\.const \d+\)\)\)/, ""],
    ["a round too few", /(?<=local\.set \$left \(i32\.const )21/, "20"],
    ["a wrong digit of the modulus", /i64\.const 977/, "i64.const 975"],
    ["a sign that is taken from the wrong place", /i64\.const 62/, "i64.const 2"],
  ])("are refused with %s", async (_, pattern, replacement) => {
    await expect(verified(onIntegers(SECP), (text) => text.replace(pattern, replacement))).rejects.toThrow(
      /should be|bounds/,
    );
  });
});
