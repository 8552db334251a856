import { createHash } from "node:crypto";
import { balancedDigits } from "../../common/integers.js";
import { encodeWat } from "../../ir/wasm/codec.js";
import { buildLaneKernel } from "../../kernels/vectors/index.js";
import { crossingFactors, LANES, type LaneLayout, LIMB_BYTES } from "../../layout/vectors/layout.js";
import type { LaneOperation } from "../../layout/vectors/operations.js";
import {
  parameterLocal,
  type Registers,
  sweepFrame,
  TRANSPOSE_LOCALS,
  TRANSPOSE_OPERANDS,
  transposeLines,
} from "../../layout/vectors/sweep.js";
import { base64Lines } from "../wasm/assemble.js";
import { ConstantPool, printLanes } from "./print-lanes.js";

const PAGE_BYTES = 65_536;

export interface LaneBinary {
  /** The binary, as string literals that fit on a line. */
  readonly base64: readonly string[];
  readonly digest: string;
  /** Where register 0 is, in 32-bit words. */
  readonly registers: number;
}

interface Sweep {
  readonly name: string;
  readonly operands: number;
  readonly lines: readonly string[];
  readonly locals: number;
}

function functionText({ name, operands, lines, locals }: Sweep, registers: Registers): string {
  const { before, after } = sweepFrame(operands, registers);
  const head = `(func (export "${name}") (param${" i32".repeat(parameterLocal(operands))}) (local${" v128".repeat(locals)})`;
  return `${[head, ...before, ...lines, ...after].join("\n")})`;
}

/** The registers with the factors that take a value into stored form and out of it. */
function crossingRegisters(layout: LaneLayout): Buffer {
  const digits = crossingFactors(layout).flatMap((factor) => balancedDigits(factor, layout.limbBits, layout.limbs));
  const bytes = Buffer.alloc(LIMB_BYTES * digits.length);
  for (let word = 0; word < LANES * digits.length; word++) {
    bytes.writeInt32LE(digits[Math.floor(word / LANES)] ?? 0, 4 * word);
  }
  return bytes;
}

/** A binary that exports one sweep for each operation, and `transpose` if asked. Its memory starts with its constants. */
export async function assembleLanes(
  layout: LaneLayout,
  operations: readonly LaneOperation[],
  transposes: boolean,
): Promise<LaneBinary> {
  const { limbs } = layout;
  const pool = new ConstantPool();
  const sweeps = operations.map((operation): Sweep => {
    const routine = buildLaneKernel(layout, operation);
    if (!routine) throw new Error(`internal error: ${operation.name} does not fit in the lanes`);
    const operands = operation.parameters.length;
    const { lines, locals } = printLanes(routine, pool, parameterLocal(operands));
    return { name: operation.name, operands, lines, locals };
  });
  if (transposes) {
    sweeps.push({
      name: "transpose",
      operands: TRANSPOSE_OPERANDS,
      lines: transposeLines(limbs),
      locals: TRANSPOSE_LOCALS,
    });
  }
  const data = Buffer.concat([...pool.vectors, crossingRegisters(layout)]);
  const base = data.length + LIMB_BYTES * limbs;
  const text = [
    `(module (memory (export "memory") ${Math.ceil(base / PAGE_BYTES)})`,
    `(data (i32.const 0) "${data.toString("hex").replace(/../g, "\\$&")}")`,
    ...sweeps.map((sweep) => functionText(sweep, { limbs, base })),
    ")",
  ].join("\n");

  const binary = await encodeWat(text);
  return {
    base64: base64Lines(binary),
    digest: createHash("sha256").update(binary).digest("hex"),
    registers: base / 4,
  };
}
