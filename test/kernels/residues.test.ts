import { describe, expect, test } from "vitest";
import { bitLength, mod, twoTo } from "../../generator/common/integers.js";
import { listingOf } from "../../generator/decompile/wasm/binary.js";
import { residueFields } from "../../generator/emit/wasm/residue-fields.js";
import { range } from "../../generator/ir/at.js";
import { encodeWat } from "../../generator/ir/wasm/codec.js";
import { planSums, type SumLayout } from "../../generator/layout/extensions/formulas.js";
import { type Residues, residueScratchBytes, wideResidues } from "../../generator/layout/residue-kernels.js";
import { verifyResidueKernels } from "../../generator/verify/residue-kernels.js";

const BLS = 0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn;
const SECP = 2n ** 256n - 2n ** 32n - 977n;
const REGISTER = 8192;

function narrowResidues(modulus: bigint, count: number, bits: number, storedBits: number): Residues {
  const high = twoTo(count * bits - 2);
  return { modulus, storedBits, register: { count, bits, cell: "word", low: -high, high, balanced: true } };
}

function assemble(residues: Residues, edit = (text: string): string => text): Promise<Buffer> {
  const fields = residueFields(residues, { tests: true, inverts: true }).join("\n");
  return encodeWat(`(module (memory (export "memory") 1) ${edit(fields)})`);
}

async function verified(residues: Residues, binary: Buffer): Promise<void> {
  await verifyResidueKernels(await listingOf(binary), residues, residueScratchBytes(residues));
}

const gcd = (x: bigint, y: bigint): bigint => (y === 0n ? x : gcd(y, x % y));

describe("the zero test and the inverse of a formula binary", () => {
  test.each([
    ["3", narrowResidues(3n, 1, 30, 30)],
    ["a composite", narrowResidues(3n * 5n * (2n ** 61n - 1n), 3, 30, 90)],
    ["secp256k1", narrowResidues(SECP, 9, 29, 0)],
    ["BLS12-381", narrowResidues(BLS, 14, 29, 406)],
  ])("are proved, and agree with bigint modulo %s", async (_, residues) => {
    const { modulus: m, register, storedBits } = residues;
    const { count, bits, high } = register;
    const binary = await assemble(residues);
    await verified(residues, binary);
    const { memory, testZero, inverse } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(binary)))
      .exports as unknown as {
      memory: WebAssembly.Memory;
      testZero(a: number): number;
      inverse(out: number, a: number): void;
    };
    const cells = new BigInt64Array(memory.buffer, REGISTER, count);
    const most = (high / m) * m;
    const spread = range(40).map((i) => (0x9e3779b97f4a7c15n ** BigInt(i + 9) % (2n * high)) - high);
    const sizes = [0n, 1n, 2n, 3n, 5n, m - 1n, m, m + 1n, m / 2n, most, most - 1n, high, twoTo(bits), ...spread];
    for (const x of sizes.filter((size) => size <= high).flatMap((size) => [size, -size])) {
      let rest = x;
      for (const i of range(count)) {
        cells[i] = i < count - 1 ? BigInt.asIntN(bits, rest) : rest;
        rest = (rest - (cells[i] as bigint)) >> BigInt(bits);
      }
      expect(testZero(REGISTER)).toBe(Number(x % m === 0n));
      inverse(REGISTER, REGISTER);
      const y = cells.reduceRight((sum, digit) => (sum << BigInt(bits)) + digit, 0n);
      if (gcd(m, mod(x, m)) === 1n) expect(mod(x * y, m)).toBe(twoTo(2 * storedBits) % m);
      else expect(y).toBe(0n);
    }
  });

  test("are proved on wide arithmetic", async () => {
    for (const m of [SECP, BLS]) {
      const residues = wideResidues(planSums(m, bitLength(m)) as SumLayout);
      await expect(verified(residues, await assemble(residues))).resolves.toBeUndefined();
    }
  });

  test.each([
    ["a digit that is not tested", /\(i64\.or \(i64\.load offset=8 \(i32\.const \d+\)\)\)/, ""],
    ["a round too few", /(?<=local\.set \$left \(i32\.const )21/, "20"],
    ["a wrong digit of the modulus", /i64\.const 977/, "i64.const 975"],
  ])("are refused with %s", async (_, pattern, replacement) => {
    const residues = narrowResidues(SECP, 9, 29, 0);
    const binary = await assemble(residues, (text) => text.replace(pattern, replacement));
    await expect(verified(residues, binary)).rejects.toThrow();
  });
});
