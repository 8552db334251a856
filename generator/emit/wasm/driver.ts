import { createHash } from "node:crypto";
import { range } from "../../ir/at.js";
import { encodeWat } from "../../ir/wasm/codec.js";
import { render, type TemplateData } from "../../text/templates.js";

/** The tape holds a whole power with an exponent of the modulus's length, and at least this many steps. */
const MIN_TAPE_STEPS = 2048;
const STEP_BYTES = 20;
const PAGE_BYTES = 65_536;
/** How many registers a table lookup fills at once. */
const LOOKUP_LANES = 9;

export interface Limbs {
  readonly limbs: number;
  readonly limbBits: number;
}

/** The kernels of a binary, and what the loop that runs a tape of steps on them has to know. */
export interface BinaryParts extends Limbs {
  readonly bits: number;
  readonly routines: readonly string[];
  readonly data: readonly TemplateData[];
  /** The call for each operation, by its name. */
  readonly calls: Readonly<Record<string, string>>;
  /** The layout of an inversion, if the binary has one. */
  readonly gcd: Limbs | undefined;
  readonly simd: boolean;
  /** The byte addresses where scratch ends, where the constants of the binary end, and where the table of m ends. */
  readonly tables: number;
  readonly context: number;
  readonly tape: number;
}

export interface Binary extends Limbs {
  /** As string literals that fit on a line. */
  readonly base64: readonly string[];
  readonly digest: string;
  readonly gcd: Limbs | undefined;
  /** In 32-bit words. */
  readonly memory: Readonly<Record<"tables" | "context" | "tape" | "registers", number>>;
}

/** A binary as string literals of base64 that fit on a line. */
export function base64Lines(binary: Buffer): string[] {
  const lines =
    binary
      .toString("base64")
      .replaceAll("=", "")
      .match(/.{1,112}/g) ?? [];
  return lines.map((line) => `"${line}"`);
}

/** The arguments of the tape's calls, by the names of the parameters. An inversion has f, g, d, e and the matrix from `$a` on. */
export function stepOperands(operation: string, gcdLimbs: number): Record<string, string> {
  const number = (index: number): string => `(i32.add (local.get $a) (i32.const ${8 * gcdLimbs * index}))`;
  const first = operation === "applyToInverse" ? 2 : 0;
  return {
    x: number(first),
    y: number(first + 1),
    matrix: number(4),
    out: "(local.get $out)",
    a: "(local.get $a)",
    b: "(local.get $third)",
  };
}

/** With an odd number of limbs, the last vector overlaps the one before it. */
function lookupData({ limbs, simd }: BinaryParts): TemplateData {
  const size = simd ? 16 : 8;
  const offsets = range(Math.ceil((8 * limbs) / size)).map((index) => Math.min(size * index, 8 * limbs - size));
  const lanes = Math.ceil(offsets.length / Math.ceil(offsets.length / LOOKUP_LANES));
  return {
    type: simd ? "v128" : "i64",
    zero: simd ? "(v128.const i64x2 0 0)" : "(i64.const 0)",
    simd,
    lanes: range(lanes),
    groups: range(Math.ceil(offsets.length / lanes)).map((group) =>
      offsets.slice(group * lanes, (group + 1) * lanes).map((offset, lane) => ({ lane, offset })),
    ),
  };
}

function inversionData({ limbs, limbBits }: Limbs): TemplateData {
  const int = limbBits > 31 ? "i64" : "i32";
  return { limbBits, int, wide: int === "i64", signBit: int === "i64" ? 63 : 31, g: 8 * limbs, matrix: 32 * limbs };
}

/** Assembles kernels, and the loop that drives them, into a binary. */
export async function assembleBinary(parts: BinaryParts): Promise<Binary> {
  const { limbs, limbBits, gcd, tables, context, tape } = parts;
  const registers = tape + STEP_BYTES * 8 * Math.ceil(Math.max(MIN_TAPE_STEPS, 2 * parts.bits) / 8);
  const binary = await encodeWat(
    render("wasm/module", {
      ...parts,
      pages: Math.ceil(registers / PAGE_BYTES),
      elementBytes: 8 * limbs,
      calls: { canonical: "", ...parts.calls },
      lookup: lookupData(parts),
      inversion: gcd && inversionData(gcd),
    }),
  );
  return {
    limbs,
    limbBits,
    gcd,
    base64: base64Lines(binary),
    digest: createHash("sha256").update(binary).digest("hex"),
    memory: { tables: tables / 4, context: context / 4, tape: tape / 4, registers: registers / 4 },
  };
}
