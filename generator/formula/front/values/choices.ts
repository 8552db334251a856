/** Strings and top-level functions that differ from path to path: one of several, by a run-time index. */
import { at } from "../../../ir/at.js";
import { chooseOrBranch } from "../flow/paths.js";
import type { Int } from "../graph.js";
import type { Machine } from "../machine.js";
import { isTopLevel } from "../routines/copier.js";
import { call } from "../syntax/calls.js";
import { operate, toInt } from "./integers.js";
import type { Truth } from "./operators.js";
import { isAt } from "./picks.js";
import { is, type Text, type Value } from "./value.js";

const MAX_OPTIONS = 32;

export interface Among<T> {
  readonly index: Int;
  readonly options: readonly T[];
}

/** What `use` makes of the option that it is. */
export function onChosen<T>(machine: Machine, { index, options }: Among<T>, use: (option: T) => Value): Value {
  const from = (position: number): Value => {
    const here = (): Value => use(at(options, position));
    if (position === options.length - 1) return here();
    return chooseOrBranch(machine, { kind: "boolean", node: isAt(machine, index, position) }, here, () =>
      from(position + 1),
    );
  };
  return machine.nested(machine.now.site, () => from(0));
}

/** How many strings it may be, as far as that is kept. */
export function variantsOf(text: string | Text): number {
  return typeof text === "string"
    ? 1
    : (text.among?.options.reduce<number>((sum, one) => sum + variantsOf(one), 0) ?? 1);
}

export function textAmong(among: () => Among<string | Text>, count: number): Text {
  return { kind: "text", known: "", ...(count <= MAX_OPTIONS && { among: among() }) };
}

/** Merges one integer from each path, which it asks for on that path. */
type Merge = (on: (path: number) => Int) => Int;

function mergeTexts(machine: Machine, texts: readonly (string | Text)[], merge: Merge): Text {
  const lists = texts.map((text) => (is(text, "text") && text.among?.options) || [text]);
  // What else is known of an option may exist on its own path only.
  const options = lists
    .flat()
    .map((one): string | Text => (is(one, "text") ? { kind: "text", known: one.known } : one));
  const on = (path: number): Int => {
    const [text, start] = [at(texts, path), toInt(machine, lists.slice(0, path).flat().length)];
    return is(text, "text") && text.among ? operate(machine, "+", start, text.among.index) : start;
  };
  return textAmong(() => ({ index: merge(on), options }), options.length);
}

/** One value for these, which are one for each path, if they are all strings or all such functions. */
export function chosen(machine: Machine, values: readonly Value[], merge: Merge): Value {
  if (!machine.isExtended) return undefined;
  if (values.every((value) => typeof value === "string" || is(value, "text")))
    return mergeTexts(machine, values, merge);
  // Any other function may see variables that exist on its own path only.
  if (values.length > MAX_OPTIONS || !values.every((value) => is(value, "closure") && isTopLevel(machine, value)))
    return undefined;
  const among = { index: merge((path) => toInt(machine, path)), options: values };
  return {
    kind: "native",
    name: "a function that is chosen at run time",
    isOpaque: true,
    isChosen: true,
    call: (_, args, self) => onChosen(machine, among, (option) => call(machine, option, args, self)),
  };
}

/** Whether a string is not empty. */
export function textTruth(machine: Machine, text: string | Text): Truth {
  if (typeof text === "string") return text !== "";
  if (text.among) return onChosen(machine, text.among, (option) => textTruth(machine, option)) as Truth;
  if (text.known !== "" || text.numeral) return true;
  return machine.refuse("whether this string is empty is known only at run time.", "Test a boolean in its place.");
}
