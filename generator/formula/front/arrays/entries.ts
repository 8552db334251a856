/** The loads and stores that read and write one entry of an array in memory. */

import type { Sort } from "../../primitives.js";
import { Gone } from "../flow/throws.js";
import type { Applied, Int, Node } from "../graph.js";
import { Restart } from "../lessons.js";
import type { Machine } from "../machine.js";
import type { Reason } from "../refusal.js";
import { bothWays, exactOf, makeExact } from "../values/exacts.js";
import { aliasesOf, lock, newAggregate } from "../values/heap.js";
import { makeInt, operate, toInt } from "../values/integers.js";
import { FLAG, INT32 } from "../values/intervals.js";
import { isAbsent, NOTHING, presenceOf } from "../values/maybe.js";
import { CHANGES_ARGUMENT } from "../values/members.js";
import { toNumber } from "../values/operators.js";
import { peekThrough } from "../values/picks.js";
import { makeTerm, toResidue } from "../values/residues.js";
import { type Control, is, type Reference, type Residue, type Value } from "../values/value.js";
import { admit, formOf } from "./forms.js";
import { asStored } from "./making.js";
import type { Form, Stock, StoredArray } from "./stock.js";
import { isTyped, TYPED, typedEntry } from "./typed.js";

/** One entry of one array. */
interface Access {
  readonly machine: Machine;
  readonly stock: Stock;
  readonly operands: readonly Node[];
  readonly check: Int | undefined;
}

const SORTS = { residue: "Residue", integer: "Integer", exact: "Exact" } as const;

/** Under a guard, the handle might be a blank. */
export function lengthNode(machine: Machine, { handle }: StoredArray): Int {
  machine.needsBranch();
  return makeInt(machine, { op: "apply", primitive: "arrayLength", operands: [handle] }, { low: 0, high: 2 ** 30 });
}

/** Each load and store checks its index. This stands in for them where they all turn out to be dead. */
function accessTo(machine: Machine, array: StoredArray, index: Int, isSafe: boolean): Access {
  const stock = array.stock.root;
  const operands = [array.handle, index];
  if (isSafe) return { machine, stock, operands, check: undefined };
  machine.needsBranch();
  const isOutside = operate(
    machine,
    "|",
    operate(machine, "<", index, toInt(machine, 0)),
    operate(machine, "<=", lengthNode(machine, array), index),
  );
  return { machine, stock, operands, check: makeInt(machine, { op: "within", index: isOutside, length: 1 }, FLAG) };
}

function applied(
  { stock, operands, check }: Access,
  verb: "load" | "store",
  sort: Sort,
  path: string,
  ...value: Node[]
): Applied {
  const column = stock.column(path, sort);
  return { op: "apply", primitive: `${verb}${SORTS[sort]}`, operands: [...operands, ...value], column, check };
}

/** What is changed after all is stored by reference from then on. */
function byValue({ machine, stock }: Access, path: string): Reason {
  const share = (): never => {
    throw new Restart(() => {
      stock.root.shared.add(path);
      machine.lessons.isStale = true;
    });
  };
  return {
    problem: "this changes an object that an array of run-time length holds, in a way that the array would not see.",
    hint: "Give the object all of its fields where it is made, and only assign to those.",
    ...((stock.type !== "Object" || path !== "") && !stock.shared.has(path) && { remedy: share }),
  };
}

function load(access: Access, form: Form, path: string): Value {
  const { machine, stock } = access;
  const integer = (interval = INT32, at = path): Int =>
    makeInt(machine, applied(access, "load", "integer", at), interval);
  switch (form.kind) {
    case "residue":
      return bothWays(
        machine,
        form,
        () => makeTerm(machine, applied(access, "load", "residue", path)),
        () => makeExact(machine, applied(access, "load", "exact", path)),
      );
    case "number": {
      const node = integer(isTyped(stock.type) ? TYPED[stock.type] : INT32);
      return {
        kind: "number",
        node: stock.type === "Uint32Array" ? operate(machine, ">>>", node, toInt(machine, 0)) : node,
      };
    }
    case "boolean":
      return { kind: "boolean", node: integer(FLAG) };
    case "digit":
      return { kind: "text", known: "", choice: { flag: integer(FLAG), options: ["0", "1"] } };
    case "fixed":
      if (form.reading && form.reading < machine.lessons.reading)
        machine.refuse(
          "this entry has a class or a function that is made inside the exported function.",
          "Declare that at the top level.",
        );
      return form.value;
    case "array":
      return { ...form, handle: integer() };
    case "maybe": {
      const value = form.inner ? load(access, form.inner, path) : NOTHING;
      return {
        kind: "maybe",
        present: integer(FLAG, `${path}?`),
        value,
        absent: form.absent,
        isAsserted: form.absent === undefined,
      };
    }
    default: {
      const entries = [...form.fields].map(([key, field]) => [key, load(access, field, `${path}/${key}`)] as const);
      const frozen = stock.isArgument ? CHANGES_ARGUMENT : byValue(access, path);
      return Object.assign(newAggregate(machine, form.kind, entries), { frozen, isTuple: form.isTuple });
    }
  }
}

function store(access: Access, form: Form, path: string, value: Value): void {
  const { machine } = access;
  const put = (sort: Sort, node: Node, at = path): void => {
    machine.emit({ kind: "effect", site: machine.now.site, ...applied(access, "store", sort, at, node) });
  };
  if (form.kind === "maybe") {
    put("integer", presenceOf(machine, value), `${path}?`);
    const inner = is(value, "maybe") ? value.value : value;
    if (form.inner && !isAbsent(inner) && inner !== NOTHING) store(access, form.inner, path, inner);
  } else if (form.kind === "residue") {
    const residue = toResidue(machine, value as bigint | Residue);
    put("residue", residue.node);
    put("exact", exactOf(residue));
  } else if (form.kind === "number" || form.kind === "boolean") {
    put("integer", toInt(machine, value as number | Control));
  } else if (form.kind === "digit") {
    put("integer", toInt(machine, toNumber(machine, value)));
  } else if (form.kind === "array") {
    const array = asStored(machine, value, form.stock);
    if (array.frozen && !form.frozen)
      admit(machine, access.stock, within(access.stock.form, form, { ...form, frozen: array.frozen }));
    machine.now.escapes++;
    put("integer", array.handle);
  } else if ("fields" in form) {
    for (const [key, field] of form.fields)
      store(access, field, `${path}/${key}`, machine.known(peekThrough(machine, value as Reference, key)));
    for (const alias of aliasesOf(machine, value as Reference)) lock(machine, alias, byValue(access, path));
  }
}

/** The form with one part replaced. */
function within(form: Form | undefined, old: Form, next: Form): Form | undefined {
  if (form === old) return next;
  if (form?.kind === "maybe") return { ...form, inner: within(form.inner, old, next) };
  if (!form || !("fields" in form)) return form;
  return { ...form, fields: new Map([...form.fields].map(([key, field]) => [key, within(field, old, next) as Form])) };
}

export function readEntry(machine: Machine, array: StoredArray, index: Int): Value {
  const access = accessTo(machine, array, index, false);
  const { stock } = access;
  stock.isUsed = true;
  if (stock.form) return machine.known(load(access, stock.form, ""));
  // Nothing has been stored, so the array is empty.
  const error = {
    type: "RangeError",
    name: "RangeError",
    message: "an index is out of range for a length of 0",
  } as const;
  machine.emit({ kind: "throw", error, site: machine.now.site });
  throw new Gone();
}

/** `isSafe` says that the index is in range. */
export function writeEntry(machine: Machine, array: StoredArray, index: Int, given: Value, isSafe = false): void {
  const { type } = array.stock;
  const value = isTyped(type) ? typedEntry(machine, type, given) : given;
  admit(machine, array.stock, formOf(machine, value, array.stock.root, ""));
  const access = accessTo(machine, array, index, isSafe);
  access.stock.isUsed = true;
  store(access, access.stock.form as Form, "", value);
}
