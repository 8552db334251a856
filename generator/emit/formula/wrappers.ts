import type { Formula, Shape } from "../../formula/program.js";
import { leavesOf, partsOf } from "../../formula/shapes.js";
import { inert } from "../../spec/quoted-source.js";
import { indent, jsdoc, LINE_WIDTH } from "../../text/format.js";
import { Names } from "./names.js";

type Residue = "bigint" | "Element";

const isName = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key) && key !== "__proto__";

function keyOf(key: number | string): string {
  return isName(String(key)) ? String(key) : `[${JSON.stringify(key)}]`;
}

function access(path: string, key: number | string): string {
  return isName(String(key)) ? `${path}.${key}` : `${path}${keyOf(key)}`;
}

export function enclose(open: string, items: readonly string[], close: string): string {
  const line = open === "{" && items.length > 0 ? `{ ${items.join(", ")} }` : `${open}${items.join(", ")}${close}`;
  return line.length <= LINE_WIDTH - 20 && !line.includes("\n")
    ? line
    : `${open}\n${indent(items.join(",\n"))},\n${close}`;
}

/** @param use whether the function only reads the value, writes into its elements, makes it, or fills it for every index */
export function typeOf(
  shape: Shape,
  residue: Residue | "Vector",
  use: "reads" | "fills" | "makes" | "collects",
): string {
  if (shape.kind === "residue") return residue;
  if (use === "collects" && "variable" in shape) return shape.kind === "boolean" ? "Uint8Array" : "Int32Array";
  if (shape.kind !== "list" && shape.kind !== "object") return shape.kind;
  const parts = partsOf(shape).map(([key, part]) => ({ key, part, type: typeOf(part, residue, use) }));
  if (shape.kind === "object") {
    return parts.length === 0
      ? "Record<string, never>"
      : enclose(
          "{",
          parts.map(({ key, type }) => `${keyOf(key)}: ${type}`),
          "}",
        );
  }
  const assigned = use === "makes" || (use === "fills" && parts.some(({ part }) => "variable" in part));
  const types = parts.map(({ type }) => type);
  const [first = ""] = types;
  const uniform = shape.spelling === "array" && new Set(types).size === 1;
  const list = uniform ? `${first.startsWith("readonly") ? `(${first})` : first}[]` : enclose("[", types, "]");
  return assigned ? list : `readonly ${list}`;
}

/** Calls `leaf` for each leaf of a value, after the checks of the lists and objects that lead to it. */
export function visit(
  shape: Shape,
  path: string,
  label: string,
  leaf: (shape: Shape, path: string, label: string) => string[],
): string[] {
  const quoted = JSON.stringify(label);
  if (shape.kind !== "list" && shape.kind !== "object") return leaf(shape, path, quoted);
  const check =
    shape.kind === "list"
      ? `checkList(${path}, ${shape.items.length}, ${quoted});`
      : `checkObject(${path}, ${quoted});`;
  const sure = (part: Shape): string =>
    shape.kind === "list" && shape.spelling === "array" && !("variable" in part) ? "!" : "";
  return [
    check,
    ...partsOf(shape).flatMap(([key, part]) => visit(part, access(path, key) + sure(part), access(label, key), leaf)),
  ];
}

export function take(residue: Residue): (shape: Shape, path: string, label: string) => string[] {
  return (shape, path, label) => {
    if ("slot" in shape)
      return [`${residue === "bigint" ? "takeBigInt" : "takeElement"}(r[${shape.slot}]!, ${path}, ${label});`];
    if ("array" in shape) return [`takeBytes(${shape.array}, ${path}, "${shape.kind}", ${label});`];
    return "variable" in shape
      ? [`${shape.kind === "number" ? "takeNumber" : "takeBoolean"}(${shape.variable}, ${path}, ${label});`]
      : [];
  };
}

function resultOf(shape: Shape): string {
  if ("slot" in shape) return `toBigInt(r[${shape.slot}]!)`;
  if ("variable" in shape) return `FORMULA_INTEGERS[${shape.variable}]${shape.kind === "boolean" ? " !== 0" : "!"}`;
  if (shape.kind === "list") return enclose("[", shape.items.map(resultOf), "]");
  return enclose(
    "{",
    partsOf(shape).map(([key, part]) => `${keyOf(key)}: ${resultOf(part)}`),
    "}",
  );
}

function give(shape: Shape, path: string): string[] {
  return ["slot" in shape ? `copy(${path}, r[${shape.slot}]!);` : `${path} = ${resultOf(shape)};`];
}

function wrapper(formula: Formula, residue: Residue, taken: ReadonlySet<string>): string {
  const { name, result } = formula;
  const names = new Names(new Set([...taken, "r", "out"]));
  const parameters = formula.parameters.map((parameter) => ({
    ...parameter,
    local: names.fresh(parameter.name, "argument"),
  }));
  const fills = residue === "Element" && !("variable" in result);
  const declared = [
    ...(fills ? [`out: ${typeOf(result, residue, "fills")}`] : []),
    ...parameters.map(({ local, shape }) => `${local}: ${typeOf(shape, residue, "reads")}`),
  ];
  const hasResidues = [result, ...parameters.map(({ shape }) => shape)]
    .flatMap(leavesOf)
    .some((leaf) => "slot" in leaf);
  const body = [
    ...(fills
      ? visit(result, "out", "out", (shape, path, label) =>
          "slot" in shape ? [`checkOutput(${path}, ${label});`] : [],
        )
      : []),
    ...(hasResidues ? [`const r = registersOf(${name}$formula);`] : []),
    ...parameters.flatMap(({ local, shape }) => visit(shape, local, local, take(residue))),
    `runFormula(${name}$formula);`,
    ...(fills
      ? visit(result, "out", "out", give).filter((line) => !line.startsWith("check"))
      : [`return ${resultOf(result)};`]),
  ];
  const signature = `${enclose("(", declared, ")")}: ${fills ? "void" : typeOf(result, residue, "makes")}`;
  return `export function ${name}${residue === "Element" ? "Into" : ""}${signature} {\n${indent(body.join("\n"))}\n}`;
}

/** `f` and `fInto`: they check their arguments, put them in the formula's registers, and fetch its results. */
export function printWrappers(formula: Formula, taken: ReadonlySet<string>, onLimbs = true): string {
  const { name, documentation, origin, result } = formula;
  const own = (documentation?.split("\n") ?? []).map((line) => inert(line.trimEnd()).replaceAll("*/", "*\\/"));
  const compiled = `Compiled from ${inert(origin.file).replaceAll("*/", "*\\/")}. Any integer may go in, and each \`bigint\` that comes out is in [0, m).`;
  const into = `\`${name}\` on elements${onLimbs ? ", with no allocation and no `bigint`" : ""}.${"variable" in result ? "" : " `out` may share elements with the arguments."}`;
  return [
    `${jsdoc([compiled, ...own].join("\n"))}\n${wrapper(formula, "bigint", taken)}`,
    `${jsdoc(into)}\n${wrapper(formula, "Element", taken)}`,
  ].join("\n\n");
}
