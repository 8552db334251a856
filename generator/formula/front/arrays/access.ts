/** Indexes and lengths of arrays in memory, as JavaScript has them. */
import { either } from "../flow/paths.js";
import type { Int } from "../graph.js";
import type { Machine } from "../machine.js";
import { operate, toInt } from "../values/integers.js";
import { NOTHING } from "../values/maybe.js";
import { readMember } from "../values/members.js";
import { binary, type Truth } from "../values/operators.js";
import { type Control, describe, is, isNumber, type Value } from "../values/value.js";
import { lengthNode, readEntry, writeEntry } from "./entries.js";
import { allowHoles } from "./forms.js";
import type { Sequence } from "./making.js";
import type { StoredArray } from "./stock.js";

function flag(node: Int): Control {
  return { kind: "boolean", node };
}

function indexOf(machine: Machine, key: Value): Int {
  if (isNumber(key)) return toInt(machine, key);
  return machine.refuse(
    typeof key === "string"
      ? `\`${key}\` of this array is not part of the formula language.`
      : `an index cannot be ${describe(key)}.`,
    "Use `length`, or an index that is a number.",
  );
}

export function checkChangeable(machine: Machine, { frozen }: StoredArray): void {
  frozen?.remedy?.();
  if (frozen) machine.refuse(frozen.problem, frozen.hint);
  machine.needsBranch();
}

export function resize(machine: Machine, array: StoredArray, length: Value): void {
  checkChangeable(machine, array);
  if (array.stock.type !== "Array")
    machine.refuse(`the length of ${array.stock.type} cannot change.`, "Make a new one.");
  const operands = [array.handle, indexOf(machine, length)];
  machine.emit({ kind: "effect", op: "apply", primitive: "resizeArray", operands, site: machine.now.site });
}

/** Any entry of an array in which nothing has been stored so far. Later code may yet store something. */
export function nothingYet(machine: Machine, array: StoredArray): Value {
  array.stock.root.isUsed = true;
  const present = operate(machine, "<", toInt(machine, 0), lengthNode(machine, array));
  return { kind: "maybe", present, value: NOTHING, absent: undefined };
}

/** `sequence[index]`, which is `undefined` out of range. */
export function entryOrNothing(machine: Machine, sequence: Sequence, index: number | Control): Value {
  const length = readMember(machine, sequence, "length");
  const [isFrom, isBelow] = [binary(machine, ">=", index, 0) as Truth, binary(machine, "<", index, length) as Truth];
  const isInside =
    typeof isFrom === "boolean" ? isFrom && isBelow : flag(operate(machine, "&", isFrom.node, toInt(machine, isBelow)));
  const entry = (): Value =>
    sequence.kind === "array"
      ? readEntry(machine, sequence, toInt(machine, index))
      : readMember(machine, sequence, index);
  if (sequence.kind === "array" && !sequence.stock.root.form) return nothingYet(machine, sequence);
  return either(machine, length === 0 ? false : isInside, entry, () => undefined);
}

export function readStored(machine: Machine, array: StoredArray, key: Value): Value {
  if (key === "length") return { kind: "number", node: lengthNode(machine, array) };
  const index = indexOf(machine, key);
  array.stock.root.isUsed = true;
  if (!array.stock.root.hasHoles) return readEntry(machine, array, index);
  const entry = entryOrNothing(machine, array, { kind: "number", node: index });
  return is(entry, "maybe") && entry.absent === undefined ? { ...entry, isAsserted: true } : entry;
}

/** A store just past the end lengthens a plain array, and so does one further on if the array may have gaps. */
export function writeStored(machine: Machine, array: StoredArray, key: Value, value: Value): void {
  checkChangeable(machine, array);
  const stock = array.stock.root;
  if (key === "length") {
    if (value !== 0) allowHoles(machine, stock);
    resize(machine, array, value);
    return;
  }
  const index = indexOf(machine, key);
  if (stock.startsEmpty) allowHoles(machine, stock);
  if (stock.type === "Array") {
    const grows = operate(machine, stock.hasHoles ? "<=" : "===", lengthNode(machine, array), index);
    either(
      machine,
      flag(grows),
      () => void resize(machine, array, binary(machine, "+", key, 1)),
      () => undefined,
    );
  }
  writeEntry(machine, array, index, value);
}
