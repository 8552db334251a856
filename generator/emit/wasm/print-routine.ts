import { at } from "../../ir/at.js";
import type { Instruction, Place, Routine, ValueId } from "../../ir/program.js";
import { powerOfTwo } from "../../ir/target.js";
import { countUses } from "../../ir/uses.js";
import { withSharedLocals } from "./extensions/code.js";
import { type Access, vectorise } from "./vectorise.js";

function accessIn(addresses: ReadonlyMap<string, number>): Access {
  return ({ array, index }, more = "") => {
    const address = addresses.get(array);
    return address === undefined
      ? `offset=${8 * index} ${more} (local.get $${array})`
      : `${more} (i32.const ${address + 8 * index})`;
  };
}

function scalarCode(
  { body }: Routine,
  addresses: ReadonlyMap<string, number>,
): { locals: "i64"[]; statements: string[] } {
  const uses = countUses(body);
  const expressions: string[] = [];
  const locals: "i64"[] = [];
  const statements: string[] = [];
  const floorOf = (id: ValueId): (Instruction & { operand: ValueId; bits: number }) | undefined => {
    const instruction = at(body, id);
    return instruction.op === "floor" ? instruction : undefined;
  };
  const floored = new Set(body.flatMap((instruction) => (instruction.op === "floor" ? instruction.operand : [])));
  const access = accessIn(addresses);
  const pointer = (arg: Place | number): string => {
    if (typeof arg === "number") throw new Error("internal error: WebAssembly routines take arrays only");
    if (addresses.has(arg.array)) return access(arg);
    return arg.index === 0
      ? `(local.get $${arg.array})`
      : `(i32.add (local.get $${arg.array}) (i32.const ${8 * arg.index}))`;
  };
  /** A floor is never computed on its own: what is left below it is a mask, and what it carries is a shift. */
  const arithmetic = (op: "add" | "sub" | "mul", left: ValueId, right: ValueId): string => {
    const floor = floorOf(op === "sub" ? right : left);
    if (!floor) return `(i64.${op} ${at(expressions, left)} ${at(expressions, right)})`;
    const operand = at(expressions, floor.operand);
    if (op === "sub") return `(i64.and ${operand} (i64.const ${powerOfTwo(floor.bits) - 1}))`;
    return `(i64.shr_s ${operand} (i64.const ${floor.bits}))`;
  };

  body.forEach((instruction, id) => {
    const define = (expression: string, pinned: boolean): void => {
      expressions[id] = expression;
      if (!pinned && uses[id] === 1 && !floored.has(id)) return;
      const name = `$v${locals.push("i64") - 1}`;
      statements.push(`(local.set ${name} ${expression})`);
      expressions[id] = `(local.get ${name})`;
    };
    if (instruction.op === "const") expressions[id] = `(i64.const ${BigInt(Math.trunc(instruction.value))})`;
    else if (instruction.op === "load")
      define(`(i64.load ${access(instruction.place)})`, instruction.name !== undefined);
    else if ("left" in instruction) define(arithmetic(instruction.op, instruction.left, instruction.right), false);
    else if (instruction.op === "store") {
      statements.push(`(i64.store ${access(instruction.place)} ${at(expressions, instruction.operand)})`);
    } else if (instruction.op === "call") {
      statements.push(`(call $${instruction.routine} ${instruction.args.map(pointer).join(" ")})`);
    } else if (instruction.op !== "floor" && instruction.op !== "comment") {
      throw new Error(`internal error: WebAssembly routines have no ${instruction.op}`);
    }
  });
  return { locals, statements };
}

/** A routine in WebAssembly's text format. Arrays are byte addresses: a parameter's, or the one in `addresses`. */
export function printWasmRoutine(routine: Routine, addresses: ReadonlyMap<string, number>, exported: boolean): string {
  const narrow = routine.body.some(({ op }) => op === "narrow");
  const code = narrow ? vectorise(routine, accessIn(addresses)) : scalarCode(routine, addresses);
  const { types, statements } = withSharedLocals(code.locals, code.statements);
  const locals = types.map((type, index) => `(local $v${index} ${type})`);
  const parameters = routine.parameters.map(({ name }) => `(param $${name} i32)`);
  const head = [`(func $${routine.name}`, ...(exported ? [`(export "${routine.name}")`] : []), ...parameters].join(" ");
  return `${[head, locals.join(" "), ...statements].join("\n")})`;
}
