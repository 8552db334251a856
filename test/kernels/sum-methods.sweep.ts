import { describe, expect, test } from "vitest";
import { mod, twoTo } from "../../generator/common/integers.js";
import { chooseIntegerLayout } from "../../generator/compile/integer-layout.js";
import { readSum } from "../../generator/decompile/formula/sum-spelling.js";
import { listingOf } from "../../generator/decompile/wasm/binary.js";
import { liftExports } from "../../generator/decompile/wasm/lift.js";
import { MEMORY, readTables } from "../../generator/decompile/wasm/memory.js";
import { dataString, layOutArrays } from "../../generator/emit/wasm/assemble.js";
import { printWasmRoutine } from "../../generator/emit/wasm/print-routine.js";
import { bindOperands, operandCount, type Sum } from "../../generator/formula/sum.js";
import { toSpec } from "../../generator/input/options.js";
import { at, range } from "../../generator/ir/at.js";
import { QUOTIENT } from "../../generator/ir/program.js";
import { encodeWat } from "../../generator/ir/wasm/codec.js";
import { methodsFor } from "../../generator/kernels/formula/methods.js";
import { buildSum, type Method } from "../../generator/kernels/formula/sum-kernel.js";
import { ProgramBuilder } from "../../generator/kernels/program-builder.js";
import { boundsOf, type Plan } from "../../generator/layout/plan.js";
import { quotientCells } from "../../generator/layout/wasm-memory.js";
import { proveSum } from "../../generator/proof/formula/sum-proof.js";
import { Violation } from "../../generator/proof/violation.js";
import type { FixedSpec } from "../../generator/spec/spec.js";

const K = (3n ** 120n).toString(16);
const SUMS = [
  "a*b",
  "3*a^2-b",
  "-a*b-c*d+e",
  "(a+b)*(c+d)-(e+f)*(g+h)-aa-2*ab",
  "3*(a+b+c+d)*(e-3*f)-12*g^2",
  `0x${K}*a-0x${K}5*b+c`,
  "121665*a-b",
].map((spelling) => readSum(spelling) as Sum);
const REGISTERS = 32_768;

function planOf(modulus: string): Plan {
  return chooseIntegerLayout(toSpec({ modulus }) as FixedSpec, () => true).plan;
}

function textOf(plan: Plan, sum: Sum, method: Method): { text: string; end: number } {
  const builder = new ProgramBuilder();
  buildSum(builder, plan, "sum", sum, method);
  const { addresses, end } = layOutArrays(plan, builder);
  const data = [...builder.arrays].map(([name, { values }]) =>
    values ? `(data (i32.const ${addresses.get(name)}) "${dataString(values)}")` : "",
  );
  const routines = [...builder.routines.values()].map((one) => printWasmRoutine(one, addresses, one.name === "sum"));
  return { text: `(module (memory (export "memory") 1) ${[...data, ...routines].join("\n")})`, end };
}

/** The binary, if it is proved from its bytes. */
async function proved(plan: Plan, sum: Sum, { text, end }: { text: string; end: number }): Promise<Buffer | undefined> {
  const binary = await encodeWat(text);
  const listing = await listingOf(binary);
  const cells = end / 8 - quotientCells(plan);
  try {
    const arrays = new Map([
      [QUOTIENT.array, { length: quotientCells(plan) }],
      [MEMORY, { length: cells, values: readTables(listing.data, cells, plan) }],
    ]);
    const program = { routines: liftExports(listing, plan, ["sum"]), arrays };
    proveSum(program, plan, plan.reductions.includes("montgomery"), "sum", sum);
    return binary;
  } catch (error) {
    if (error instanceof Violation) return undefined;
    throw error;
  }
}

/** Runs the kernel on limbs at their bounds, with the result in its first operand's place. */
function checkAtBounds(plan: Plan, sum: Sum, binary: Buffer): void {
  const { limbs, limbBits } = plan;
  const m = plan.modulus as bigint;
  const R = plan.reductions.includes("montgomery") ? twoTo(limbs * limbBits) : 1n;
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(binary)));
  const addresses = range(operandCount(sum)).map((index) => REGISTERS + 8 * limbs * index);
  const registers = addresses.map(
    (from) => new BigInt64Array((exports.memory as WebAssembly.Memory).buffer, from, limbs),
  );
  const held = (cells: BigInt64Array): bigint =>
    cells.reduceRight((total, limb) => (total << BigInt(limbBits)) + limb, 0n);
  for (let seed = 0; seed < 24; seed++) {
    for (const [k, cells] of registers.entries()) {
      const sign = (i: number): number =>
        ((seed >> (k % 4)) & 1 ? -1 : 1) * (seed > 15 && (i * seed + k) % 3 === 0 ? -1 : 1);
      cells.set(boundsOf(plan, "Element").map((bound, i) => BigInt(sign(i) * Math.floor(bound))));
    }
    const expected = bindOperands(sum, registers.map(held), (weights, values) =>
      weights.reduce((total, weight, i) => total + weight * at(values, i), 0n),
    ).reduce((total, { coefficient, left, right }) => total + coefficient * left * (right ?? R), 0n);
    (exports.sum as (...addresses: number[]) => void)(REGISTERS, ...addresses);
    expect(mod(held(at(registers, 0)) * R, m)).toBe(mod(expected, m));
  }
}

describe("a sum in plain WebAssembly", () => {
  test.each(["bls12-381-fp", "bn254-fr", "secp256k1-fp", "2^521 - 1", "2^256"])(
    "is right at the bounds by each method that is proved, modulo %s",
    async (modulus) => {
      const plan = planOf(modulus);
      let inLanes = 0;
      for (const sum of SUMS) {
        for (const method of [...methodsFor(plan, sum, false), ...methodsFor(plan, sum, true)]) {
          const binary = await proved(plan, sum, textOf(plan, sum, method));
          if (binary) checkAtBounds(plan, sum, binary);
          inLanes += Number(binary !== undefined && method.lanes !== undefined);
        }
      }
      expect(inLanes).toBeGreaterThanOrEqual(5);
    },
  );

  test.each([
    ["the wrong half of a table's row", /extmul_high/, "extmul_low"],
    ["a product that is added and not subtracted", /i64x2\.sub/, "i64x2.add"],
    ["a changed constant in a table", /(?<=\(data [^"]*"(?:\\..){5})\\../, "\\5a"],
    ["a table that is read as whole cells", / align=4/, ""],
    ["scratch that is read as a table", /(?<=v128\.load align=4 \(i32\.const )\d+/, "0"],
    ["a lane from the wrong limb", /(?<=v128\.load32_lane offset=)16/, "24"],
  ])("is refused with %s", async (_, pattern, replacement) => {
    const [plan, sum] = [planOf("bn254-fr"), at(SUMS, 2)];
    const { text, end } = textOf(plan, sum, { shrinking: "fold", lanes: "all" });
    expect(await proved(plan, sum, { text, end })).toBeDefined();
    expect(await proved(plan, sum, { text: text.replace(pattern, replacement), end })).toBeUndefined();
  });
});
