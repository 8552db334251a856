import type { Place, ValueId } from "../../ir/program.js";
import type { Lanes, OperandStack } from "./stack.js";

const ZERO_VECTOR = `v128.const i32x4${" 0x00000000".repeat(4)}`;

/**
 * Lifts a SIMD instruction lane by lane, and returns whether it was one of those that product tiles use.
 * Reading the low half of a cell as a signed 32-bit lane becomes `narrow`, which has to be proved to lose nothing.
 */
export function liftSimd(stack: OperandStack, line: string): boolean {
  const { operands } = stack;
  const zero = (): ValueId => stack.emit({ op: "const", value: 0 });
  if (line === ZERO_VECTOR) return operands.push({ narrow: [zero(), zero()] }) > 0;

  const [, name, written, lane] = /^((?:v128|i64x2)\.\w+)(?: offset=(\d{1,9}))?( \d| align=4)?$/.exec(line) ?? [];
  const offset = Number(written ?? 0);
  const load = (place: Place): ValueId => stack.emit({ op: "load", place });
  const halves = (place: Place): Lanes => [
    stack.emit({ op: "load", place, half: 0 }),
    stack.emit({ op: "load", place, half: 1 }),
  ];
  const loadNarrow = (): ValueId => stack.emit({ op: "narrow", operand: load(stack.popPlace(offset)) });
  const laneWise = (op: "add" | "sub" | "mul", kind: "wide" | "narrow" | "upper"): void => {
    const [right, left] = [stack.popLanes(kind), stack.popLanes(kind)];
    const result = (i: 0 | 1): ValueId => stack.emit({ op, left: left[i], right: right[i] });
    operands.push({ wide: [result(0), result(1)] });
  };
  const store = (count: number): void => {
    const [lanes, address] = [stack.popLanes("wide"), stack.popAddress()];
    for (const [i, operand] of lanes.slice(0, count).entries()) {
      stack.emit({ op: "store", place: stack.placeOf(address, offset + 8 * i), operand });
    }
  };

  switch (`${name}${lane ?? ""}`) {
    case "v128.load32_splat": {
      const value = loadNarrow();
      operands.push({ narrow: [value, value], upper: [value, value] });
      return true;
    }
    case "v128.load32_zero":
      operands.push({ narrow: [loadNarrow(), zero()] });
      return true;
    case "v128.load32_lane 1":
      operands.push({ narrow: [stack.popLanes("narrow")[0], loadNarrow()] });
      return true;
    case "v128.load64_splat":
      operands.push({ narrow: halves(stack.popPlace(offset)) });
      return true;
    // The alignment changes nothing but what the lanes may be used as.
    case "v128.load align=4": {
      const address = stack.popAddress();
      operands.push({
        narrow: halves(stack.placeOf(address, offset)),
        upper: halves(stack.placeOf(address, offset + 8)),
      });
      return true;
    }
    case "i64x2.extmul_high_i32x4_s":
      laneWise("mul", "upper");
      return true;
    case "v128.load64_zero":
      operands.push({ wide: [load(stack.popPlace(offset)), zero()] });
      return true;
    case "v128.load": {
      const address = stack.popAddress();
      operands.push({ wide: [load(stack.placeOf(address, offset)), load(stack.placeOf(address, offset + 8))] });
      return true;
    }
    case "i64x2.extmul_low_i32x4_s":
      laneWise("mul", "narrow");
      return true;
    case "i64x2.add":
      laneWise("add", "wide");
      return true;
    case "i64x2.sub":
      laneWise("sub", "wide");
      return true;
    case "v128.store":
      store(2);
      return true;
    case "v128.store64_lane 0":
      store(1);
      return true;
    default:
      return false;
  }
}
