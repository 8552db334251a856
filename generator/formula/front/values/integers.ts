import type { IntegerOperator } from "../../program.js";
import { type Int, type Interval, type IntOperation, newEdge } from "../graph.js";
import type { Machine } from "../machine.js";
import { FLAG, hull, INT32, isInside, resultOf } from "./intervals.js";
import type { BytesArgument, Control } from "./value.js";

/** How far back the same integer operation is looked for. */
const RECENT = 64;

function isSame(a: Int, b: Int): boolean {
  const isOne = (x: Int, y: Int): boolean =>
    x === y || (x.op === "literal" && y.op === "literal" && x.value === y.value);
  if (a.op === "binary" && b.op === "binary")
    return a.operator === b.operator && isOne(a.left, b.left) && isOne(a.right, b.right);
  if (a.op === "within" && b.op === "within") return a.length === b.length && isOne(a.index, b.index);
  return a.op === "byte" && b.op === "byte" && a.array === b.array && isOne(a.index, b.index);
}

export function makeInt(machine: Machine, operation: IntOperation, { low, high }: Interval, throws = false): Int {
  const node: Int = { kind: "int", site: machine.now.site, low, high, throws, ...operation };
  if (operation.op === "literal" || operation.op === "input") return node;
  // Whatever stands earlier in the same list has run by now.
  const earlier = machine.now.code
    .slice(-RECENT)
    .find((step): step is Int => step.kind === "int" && isSame(step, node));
  return earlier ?? machine.emit(node);
}

export function isInt32(value: number): boolean {
  return (value | 0) === value;
}

export function toInt(machine: Machine, value: number | boolean | Control): Int {
  if (typeof value === "object") return value.node;
  if (!isInt32(Number(value))) {
    machine.refuse(
      `${value} is needed at run time, and is not a 32-bit integer.`,
      "Keep numbers whole, and below 2 ** 31.",
    );
  }
  const literal = Number(value) | 0;
  return makeInt(machine, { op: "literal", value: literal }, { low: literal, high: literal });
}

/** `value` where the flag is 1, and 0 where it is 0. */
function masked(machine: Machine, value: Int, flag: Int): Int {
  return operate(machine, "&", value, operate(machine, "-", toInt(machine, 0), flag));
}

/** The opposite of an order also swaps its operands. */
const OPPOSITES: Partial<Record<IntegerOperator, IntegerOperator>> = {
  "<": "<=",
  "<=": "<",
  "===": "!==",
  "!==": "===",
};

export function not(machine: Machine, flag: Int): Int {
  const opposite = flag.op === "binary" ? OPPOSITES[flag.operator] : undefined;
  if (flag.op !== "binary" || !opposite) return operate(machine, "^", flag, toInt(machine, 1));
  return opposite.startsWith("<")
    ? operate(machine, opposite, flag.right, flag.left)
    : operate(machine, opposite, flag.left, flag.right);
}

/** Under a guard, what could throw gets harmless operands where the source would not have reached it. */
export function operate(machine: Machine, operator: IntegerOperator, left: Int, right: Int): Int {
  const divides = operator === "%" || operator === "floorDiv" || operator === "truncDiv";
  const result = resultOf(operator, left, right);
  const throws = !isInside(result, INT32) || (divides && right.low <= 0 && right.high >= 0);
  if (!throws) return makeInt(machine, { op: "binary", operator, left, right }, result);
  const { guard } = machine.now;
  let operands = { left, right };
  if (guard) {
    const kept = masked(machine, right, guard.flag);
    const safe = divides ? operate(machine, "|", kept, not(machine, guard.flag)) : kept;
    operands = { left: masked(machine, left, guard.flag), right: safe };
  }
  const { low, high } = hull([result, { low: 0, high: 0 }]);
  const interval = { low: Math.max(low, INT32.low), high: Math.min(high, INT32.high) };
  return makeInt(machine, { op: "binary", operator, ...operands }, interval, true);
}

/** Without a branch. */
export function selectInt(machine: Machine, flag: Int, ifZero: Int, ifOne: Int): Int {
  if (isInside(ifZero, FLAG) && isInside(ifOne, FLAG)) {
    if (ifZero.high === 0) return operate(machine, "&", flag, ifOne);
    if (ifOne.low === 1) return operate(machine, "|", flag, ifZero);
  }
  const right = masked(machine, operate(machine, "^", ifZero, ifOne), flag);
  return makeInt(machine, { op: "binary", operator: "^", left: ifZero, right }, hull([ifZero, ifOne]));
}

/** An index into `length` entries, of which there is at least one. */
export function within(machine: Machine, index: Int, length: number): Int {
  const valid = { low: 0, high: length - 1 };
  if (isInside(index, valid)) return index;
  const { guard } = machine.now;
  return makeInt(
    machine,
    { op: "within", index: guard ? masked(machine, index, guard.flag) : index, length },
    valid,
    true,
  );
}

export function byteCount(machine: Machine, { array }: BytesArgument): Int {
  return makeInt(machine, { op: "length", array }, { low: 0, high: INT32.high });
}

export function readByte(machine: Machine, bytes: BytesArgument, index: Int): Int {
  const interval = bytes.signed ? { low: -128, high: 127 } : { low: 0, high: 255 };
  const read = (at: Int): Int => makeInt(machine, { op: "byte", array: bytes.array, index: at }, interval, true);
  const { guard, site } = machine.now;
  if (!guard) return read(index);
  // No index is safe in an empty array. For any other, this branch goes the same way whatever the flag is.
  const condition = operate(machine, "|", byteCount(machine, bytes), guard.flag);
  const [result, present, absent] = [makeInt(machine, { op: "input" }, interval), newEdge(), newEdge()];
  present.moves.push({
    to: result,
    from: machine.with("code", present.code, () => read(masked(machine, index, guard.flag))),
  });
  absent.moves.push({ to: result, from: toInt(machine, 0) });
  machine.emit({ kind: "if", condition, ifTrue: [present], ifFalse: [absent], site });
  return result;
}
