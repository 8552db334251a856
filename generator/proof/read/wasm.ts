import { createHash } from "node:crypto";
import { ts } from "ts-morph";
import {
  type GlobalArray,
  type Instruction,
  type Place,
  type Program,
  QUOTIENT,
  type Routine,
  type ValueId,
} from "../../ir/program.js";
import { removeDeadCode } from "../../ir/reorder.js";
import { exactLog2, powerOfTwo } from "../../ir/target.js";
import type { Layout } from "../../plan/plan.js";
import { quotientCells } from "../../plan/wasm-memory.js";
import { Violation } from "../violation.js";
import type { ModuleText } from "./module-text.js";
import { lineOf, notUnderstood, numberValue } from "./syntax.js";

/** The cells of memory between the quotient array and the context's table: scratch, and tables of constants. */
const MEMORY = "memory";

function reject(reason: string): never {
  throw new Violation("syntax", `WebAssembly: ${reason}`);
}

/** The embedded binary, if it has the digest that the header states. */
export function embeddedBinary(text: ModuleText, digest: string): Buffer {
  const literal = text.initializerOf("WASM_BINARY") ?? reject("WASM_BINARY is missing");
  if (!ts.isArrayLiteralExpression(literal)) notUnderstood(literal);
  const base64 = literal.elements.map((line) => (ts.isStringLiteral(line) ? line.text : notUnderstood(line))).join("");
  const binary = Buffer.from(base64, "base64");
  if (
    binary.toString("base64").replaceAll("=", "") !== base64 ||
    createHash("sha256").update(binary).digest("hex") !== digest
  ) {
    throw new Violation(
      "constants",
      "the embedded bytes were altered: their SHA-256 is not the one in the header",
      lineOf(literal),
    );
  }
  return binary;
}

async function disassemble(binary: Buffer): Promise<string> {
  const wabt = await (await import("wabt")).default();
  try {
    const module = wabt.readWasm(new Uint8Array(binary), { readDebugNames: false });
    module.validate();
    const text = module.toText({ foldExprs: false, inlineExport: false });
    module.destroy();
    return text;
  } catch {
    return reject("the binary is not valid");
  }
}

/** A 64-bit value, or a byte address: a parameter plus an offset, or an offset alone. */
type Operand = { value: ValueId } | { parameter: string | undefined; offset: number };

/** The IR of one function, from its instructions in stack form. */
function liftWasmFunction(
  lines: readonly string[],
  arity: (index: string) => number,
  own: number,
  layout: Layout,
): Instruction[] {
  const body: Instruction[] = [];
  const stack: Operand[] = [];
  const locals = new Map<number, Operand>();
  const floors = new Map<string, ValueId>();
  const emit = (instruction: Instruction): ValueId => body.push(instruction) - 1;
  const push = (instruction: Instruction): number => stack.push({ value: emit(instruction) });
  const popValue = (): ValueId => {
    const top = stack.pop();
    return top && "value" in top ? top.value : reject("an address is used as a number");
  };
  const popAddress = (): { parameter: string | undefined; offset: number } => {
    const top = stack.pop();
    return top && "offset" in top ? top : reject("an address depends on a value");
  };
  const popPlace = (extra: number): Place => {
    const { parameter, offset } = popAddress();
    const index = (offset + extra) / 8;
    if (parameter !== undefined) return { array: parameter, index };
    return index < quotientCells(layout)
      ? { array: QUOTIENT.array, index }
      : { array: MEMORY, index: index - quotientCells(layout) };
  };
  const popConstant = (): number => {
    const instruction = body[popValue()];
    return instruction?.op === "const" ? instruction.value : reject("a shift or mask is not constant");
  };
  const floor = (operand: ValueId, bits: number | undefined): ValueId => {
    if (bits === undefined || bits < 1 || bits > 52) reject("a shift or mask is out of range");
    const key = `${operand}/${bits}`;
    if (!floors.has(key)) floors.set(key, emit({ op: "floor", operand, bits }));
    return floors.get(key) as ValueId;
  };

  for (const line of lines) {
    const [name = "", argument = "", ...rest] = line.split(" ");
    const number = Number(argument.replace("offset=", ""));
    if (rest.length > 0 || !Number.isSafeInteger(number)) reject(`"${line}" is not understood`);
    if (name === "local.get") {
      stack.push(
        locals.get(number) ?? (number < own ? { parameter: `p${number}`, offset: 0 } : reject("a local is not set")),
      );
    } else if (name === "local.set") locals.set(number, { value: popValue() });
    else if (name === "i32.const" && number >= 0) stack.push({ parameter: undefined, offset: number });
    else if (name === "i64.const") push({ op: "const", value: number });
    else if (name === "i64.load") push({ op: "load", place: popPlace(number) });
    else if (name === "i64.store") emit({ op: "store", operand: popValue(), place: popPlace(number) });
    else if (name === "i64.add" || name === "i64.sub" || name === "i64.mul") {
      push({ op: name.slice(4) as "add" | "sub" | "mul", right: popValue(), left: popValue() });
    } else if (name === "i32.add") {
      const [step, base] = [popAddress(), popAddress()];
      if (step.parameter !== undefined) reject("two addresses are added");
      stack.push({ parameter: base.parameter, offset: base.offset + step.offset });
    } else if (name === "i64.and") {
      const [mask, left] = [popConstant(), popValue()];
      push({ op: "sub", left, right: floor(left, exactLog2(mask + 1)) });
    } else if (name === "i64.shr_s") {
      const bits = popConstant();
      push({ op: "mul", left: floor(popValue(), bits), right: emit({ op: "const", value: powerOfTwo(-bits) }) });
    } else if (name === "call") {
      emit({
        op: "call",
        routine: argument,
        args: Array.from({ length: arity(argument) }, () => popPlace(0)).reverse(),
      });
    } else reject(`"${line}" is not straight-line limb arithmetic`);
  }
  return removeDeadCode(body);
}

function readMemory(fields: readonly string[], cells: number, layout: Layout): GlobalArray {
  const values = new Array<number | undefined>(cells).fill(undefined);
  for (const field of fields.filter((text) => text.startsWith("(data"))) {
    const [, address, escaped] =
      /^\(data \(;\d+;\) \(i32\.const (\d+)\) "(.*)"\)+$/.exec(field) ?? reject("a data segment is not understood");
    const bytes = Buffer.from(
      (escaped ?? "").replace(/\\(..)/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))),
      "latin1",
    );
    const first = Number(address) / 8 - quotientCells(layout);
    if (!Number.isInteger(first) || first < 0 || bytes.length % 8 !== 0 || first + bytes.length / 8 > cells)
      reject("a table is misplaced");
    for (let i = 0; i < bytes.length / 8; i++) {
      const value = Number(bytes.readBigInt64LE(8 * i));
      values[first + i] = Number.isSafeInteger(value) ? value : reject("a table entry is too large");
    }
  }
  return { length: cells, values };
}

/** The exported functions `roots` of a binary, and all that they call, as a program. */
export async function liftWasm(
  text: ModuleText,
  binary: Buffer,
  layout: Layout,
  roots: readonly string[],
): Promise<Program> {
  const fields = (await disassemble(binary))
    .trim()
    .split(/\n {2}(?=\()/)
    .slice(1);
  const stranger = fields.find((field) => !/^\((?:type|func|memory|export|data) /.test(field));
  if (stranger) reject(`${stranger.slice(0, 30)} does not belong in the binary`);
  const functions = fields
    .filter((field) => field.startsWith("(func"))
    .map((field) => field.replace(/\)+$/, "").split(/\n */));
  const arity = (index: string): number =>
    /\(param((?: i32)*)/.exec(functions[Number(index)]?.[0] ?? "")?.[1]?.match(/i32/g)?.length ?? 0;

  const routines = new Map<string, Routine>();
  const wanted = new Map(
    roots.map((name) => {
      const field = fields.find((candidate) => candidate.startsWith(`(export "${name}" (func `));
      return [name, /\(func (\d+)/.exec(field ?? "")?.[1] ?? reject(`${name} is not exported`)];
    }),
  );
  for (const [name, index] of wanted) {
    const lines = (functions[Number(index)] ?? []).slice(1).filter((line) => !line.startsWith("(local"));
    const body = liftWasmFunction(lines, arity, arity(index), layout);
    const parameters = Array.from({ length: arity(index) }, (_, i) => ({ name: `p${i}`, kind: "window" as const }));
    routines.set(name, { name, parameters, body });
    for (const instruction of body) if (instruction.op === "call") wanted.set(instruction.routine, instruction.routine);
  }

  const contextStart =
    numberValue(text.initializerOf("WASM_CONTEXT") ?? text.initializerOf("WASM_TAPE") ?? reject("no memory map")) ?? 0;
  const cells = contextStart / 2 - quotientCells(layout);
  if (!Number.isInteger(cells) || cells < 0 || cells > 1 << 20) reject("the memory map is out of range");
  const arrays = new Map<string, GlobalArray>([
    [QUOTIENT.array, { length: quotientCells(layout) }],
    [MEMORY, readMemory(fields, cells, layout)],
  ]);
  return { routines, arrays };
}
