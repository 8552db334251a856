import { at } from "../../../ir/at.js";
import { Restart } from "../lessons.js";
import type { Machine } from "../machine.js";
import { isTopLevel } from "../routines/copier.js";
import { RUN_TIME_TEXT } from "../values/coercion.js";
import { refined } from "../values/exacts.js";
import { keysOf } from "../values/heap.js";
import { eitherAbsent, isAbsent, NOTHING } from "../values/maybe.js";
import { peekThrough } from "../values/picks.js";
import { contains, widened } from "../values/ranges.js";
import { natureOf } from "../values/residues.js";
import { scalarsOf } from "../values/scalars.js";
import { describe, is, isList, isNumber, isReference, optionsOf, type Value } from "../values/value.js";
import { type ArrayType, type Form, type Stock, stockAt } from "./stock.js";

/** The longest array that an entry holds by value. */
const MAX_INLINE = 16;

export function formOf(machine: Machine, value: Value, stock: Stock, path: string): Form {
  if (isAbsent(value)) return { kind: "maybe", absent: value, inner: undefined };
  if (is(value, "maybe")) {
    const inner = value.value === NOTHING ? undefined : formOf(machine, value.value, stock, path);
    return { kind: "maybe", absent: value.absent, inner };
  }
  if (is(value, "array")) return { kind: "array", stock: value.stock.root, frozen: value.frozen };
  if (isReference(value)) {
    const keys = keysOf(machine, value);
    if ("kind" in keys) return machine.known(keys) as never;
    if ((isList(value) && keys.length > MAX_INLINE) || stock.shared.has(path))
      return byReference(machine, stock, path, isList(value) ? "Array" : "Object");
    const parts = machine.nested(machine.now.site, () =>
      keys.map(
        (key) =>
          [key, formOf(machine, machine.known(peekThrough(machine, value, key)), stock, `${path}/${key}`)] as const,
      ),
    );
    const { kind, isTuple } = at(optionsOf(value), 0);
    return { kind, fields: new Map(parts), isTuple };
  }
  if (is(value, "text") && value.choice?.options.join() === "0,1") return { kind: "digit" };
  if (is(value, "text")) return { kind: "fixed", value: RUN_TIME_TEXT };
  if (isNumber(value)) return { kind: "number" };
  const scalars = scalarsOf(machine, [value]);
  if (!scalars)
    return {
      kind: "fixed",
      value: machine.known(value),
      reading: isTopLevel(machine, value) ? undefined : machine.lessons.reading,
    };
  if (scalars.kind !== "residue") return { kind: scalars.kind };
  const { range, descent } = natureOf([refined(at(scalars.items, 0), machine.now.facts)]);
  return { kind: "residue", range: widened(range, machine.modulus), descent };
}

function byReference(machine: Machine, stock: Stock, path: string, type: ArrayType): Form {
  return { kind: "array", stock: stockAt(machine, `${stock.key} ${path}`, type) };
}

function named(form: Form): string {
  if (form.kind === "fixed") return describe(form.value);
  if (form.kind === "object")
    return `an object with ${[...form.fields.keys()].filter((key) => /^\w/.test(String(key))).join(", ")}`;
  return form.kind === "residue"
    ? "a bigint"
    : form.kind === "list" || form.kind === "array"
      ? "an array"
      : `a ${form.kind}`;
}

/** The form that holds both. It is the first itself, if that does. */
export function widerForm(
  machine: Machine,
  a: Form | undefined,
  b: Form | undefined,
  stock: Stock,
  path: string,
): Form | undefined {
  if (!a || !b) return a ?? b;
  if (a.kind === "maybe" || b.kind === "maybe") {
    const maybes = [a, b].filter((form) => form.kind === "maybe");
    const absent = eitherAbsent(maybes.map((form) => form.absent));
    const [x, y] = [a, b].map((form) => (form.kind === "maybe" ? form.inner : form));
    const inner = widerForm(machine, x, y, stock, path);
    return a.kind === "maybe" && a.absent === absent && a.inner === inner ? a : { kind: "maybe", absent, inner };
  }
  if (a.kind === "residue" && b.kind === "residue") {
    const nature = natureOf([a, b]);
    return contains(a.range, b.range) && nature.descent === a.descent
      ? a
      : { ...a, ...nature, range: widened(nature.range, machine.modulus) };
  }
  if (a.kind === "fixed" && b.kind === "fixed" && a.reading && b.reading && a.reading < b.reading)
    return Object.assign(a, b);
  if (a.kind === "array" && b.kind === "array") {
    mergeStocks(machine, a.stock, b.stock);
    return b.frozen && !a.frozen ? b : a;
  }
  if (
    "fields" in a &&
    b.kind === a.kind &&
    a.fields.size === b.fields.size &&
    [...a.fields.keys()].every((key) => b.fields.has(key))
  ) {
    const fields = [...a.fields].map(
      ([key, form]) => [key, widerForm(machine, form, b.fields.get(key), stock, `${path}/${key}`) as Form] as const,
    );
    return fields.every(([key, form]) => form === a.fields.get(key)) ? a : { ...a, fields: new Map(fields) };
  }
  if ([a, b].every(({ kind }) => kind === "list" || kind === "array"))
    return [a, b].find(({ kind }) => kind === "array") ?? byReference(machine, stock, path, "Array");
  const box = [a, b].find((form) => form.kind === "array" && form.stock.type === "Object");
  if (box && [a, b].some(({ kind }) => kind === "object")) return box;
  if (a.kind === b.kind && !("fields" in a) && (a.kind !== "fixed" || Object.is(a.value, (b as typeof a).value)))
    return a;
  return machine.refuse(
    `an array whose length is known only at run time would hold both ${named(a)} and ${named(a) === named(b) ? "another kind of one" : named(b)}.`,
    "Give all of its entries one type, and all of its objects the same class and fields.",
  );
}

/** Makes the stock's form hold this one too. */
export function admit(machine: Machine, given: Stock, form: Form | undefined): void {
  const stock = given.root;
  const wider = machine.nested(machine.now.site, () => widerForm(machine, stock.form, form, stock, ""));
  if (wider === stock.form) return;
  stock.root.form = wider;
  machine.lessons.isStale ||= stock.isUsed;
}

export function allowHoles(machine: Machine, stock: Stock): void {
  machine.lessons.isStale ||= stock.root.isUsed && !stock.root.hasHoles;
  stock.root.hasHoles = true;
  admit(machine, stock, { kind: "maybe", absent: undefined, inner: undefined });
}

/** From now on, an array of either stock can take the place of one of the other. */
export function mergeStocks(machine: Machine, first: Stock, second: Stock): void {
  const [{ lessons }, a, b] = [machine, first.root, second.root];
  if (a === b) return;
  if (a.type !== b.type)
    machine.refuse(
      `this is ${a.type} or ${b.type}, depending on a run-time value.`,
      "Use one type of array on every path.",
    );
  if (a.isArgument || b.isArgument) {
    throw new Restart(() => {
      for (const { isArgument, key } of [a, b]) if (isArgument) lessons.copied.add(key.replace(/ .*/, ""));
      lessons.stocks.clear();
    });
  }
  b.merged = a;
  a.hasHoles ||= b.hasHoles;
  a.startsEmpty ||= b.startsEmpty;
  for (const path of b.shared) a.shared.add(path);
  lessons.isStale = true;
  admit(machine, a, b.form);
}
