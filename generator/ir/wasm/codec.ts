/**
 * WebAssembly's text format to bytes and back. `wabt` does not know wide arithmetic, so it is shown an instruction of
 * the same length in place of each one, and is asked to validate a text that has a call of the same type there.
 */
import type initWabt from "wabt";
import { prefixedOpcodes } from "./opcodes.js";

type Wabt = Awaited<ReturnType<typeof initWabt>>;
type WabtModule = ReturnType<Wabt["parseWat"]>;

/** Each is 0xFC and then 19 plus its index, and its stand-in is 0xFC and then its index. */
const WIDE = [
  { name: "i64.add128", standIn: "i32.trunc_sat_f32_s", operands: 4 },
  { name: "i64.sub128", standIn: "i32.trunc_sat_f32_u", operands: 4 },
  { name: "i64.mul_wide_s", standIn: "i32.trunc_sat_f64_s", operands: 2 },
  { name: "i64.mul_wide_u", standIn: "i32.trunc_sat_f64_u", operands: 2 },
] as const;
const FIRST_WIDE = 19;
const WIDE_NAME = /\bi64\.(?:add128|sub128|mul_wide_[su])\b/g;
const FEATURES = { relaxed_simd: true };

let loading: Promise<Wabt> | undefined;

async function using<Result>(open: (wabt: Wabt) => WabtModule, use: (module: WabtModule) => Result): Promise<Result> {
  loading ??= import("wabt").then((wabt) => wabt.default());
  const module = open(await loading);
  try {
    return use(module);
  } finally {
    module.destroy();
  }
}

function validate(module: WabtModule): void {
  (module.validate as (features: object) => void)(FEATURES);
}

function parser(text: string): (wabt: Wabt) => WabtModule {
  return (wabt) => wabt.parseWat("module.wat", text, FEATURES);
}

async function validateWide(text: string): Promise<void> {
  const stubs = WIDE.map(
    ({ name, operands }) => `(func $${name} (param${" i64".repeat(operands)}) (result i64 i64) unreachable)`,
  );
  await using(parser(text.replace(WIDE_NAME, "call $$$&").replace(/\)\s*$/, `\n${stubs.join(" ")})`)), validate);
}

/** The binary, with the opcodes from `from` on exchanged for those from `to` on. Undefined if it has none of them. */
function exchanged(binary: Uint8Array, from: number, to: number): Buffer | undefined {
  const copy = Buffer.from(binary);
  const positions = prefixedOpcodes(binary);
  const at = (first: number): number[] =>
    positions.filter((position) => WIDE[copy.readUint8(position) - first] !== undefined);
  const moving = at(from);
  if (moving.length === 0) return undefined;
  if (at(to).length > 0) throw new RangeError("i32.trunc_sat cannot be used together with wide arithmetic");
  for (const position of moving) copy.writeUint8(copy.readUint8(position) - from + to, position);
  return copy;
}

/**
 * The bytes of a valid module, which may use relaxed SIMD and wide arithmetic.
 * @param text a whole `(module …)`. One with wide arithmetic cannot also use `i32.trunc_sat`
 */
export async function encodeWat(text: string): Promise<Buffer> {
  const plain = WIDE.reduce((result, { name, standIn }) => result.replaceAll(name, standIn), text);
  const bytes = (module: WabtModule): Buffer => Buffer.from(module.toBinary({}).buffer);
  if (plain === text) {
    return using(parser(text), (module) => {
      validate(module);
      return bytes(module);
    });
  }
  if (text.includes("i32.trunc_sat"))
    throw new RangeError("i32.trunc_sat cannot be used together with wide arithmetic");
  await validateWide(text);
  const binary = await using(parser(plain), bytes);
  return exchanged(binary, 0, FIRST_WIDE) ?? binary;
}

/**
 * The text of a binary, one instruction a line.
 * @throws if the binary is not valid
 */
export async function decodeWasm(binary: Uint8Array): Promise<string> {
  const plain = exchanged(binary, FIRST_WIDE, 0);
  const listing = await using(
    (wabt) => wabt.readWasm(new Uint8Array(plain ?? binary), { readDebugNames: false, ...FEATURES }),
    (module) => {
      if (!plain) validate(module);
      return module.toText({ foldExprs: false, inlineExport: false });
    },
  );
  if (!plain) return listing;
  const text = WIDE.reduce(
    (result, { name, standIn }) => result.replace(new RegExp(`(?<=^ +)${standIn}`, "gm"), name),
    listing,
  );
  await validateWide(text);
  return text;
}
