import type { Formula, Shape } from "../../formula/program.js";
import { arraysOf, isInteger, type Leaf, leavesOf, partsOf } from "../../formula/shapes.js";
import { primitivesIn, routinesIn } from "../../formula/units.js";
import { shapeTableOf } from "../../layout/formula-runtime.js";
import { inert } from "../../spec/quoted-source.js";
import { indent, jsdoc } from "../../text/format.js";
import { enclose, plainLiteral, stringLiteral } from "./literals.js";
import type { ModuleNames } from "./module-names.js";
import { Names } from "./names.js";
import { access, keyOf, typeOf } from "./wrapper-types.js";

type Residue = "bigint" | "Element";
type Visitor = (leaf: Leaf, path: string, label: string) => string[];

/** Calls `leaf` for each leaf of a value, after the checks of the lists and objects that lead to it. */
export function visit(shape: Shape, path: string, label: string, leaf: Visitor): string[] {
  const quoted = stringLiteral(label);
  if (shape.kind !== "list" && shape.kind !== "object") return leaf(shape, path, quoted);
  const check =
    shape.kind === "list"
      ? `checkList(${path}, ${shape.items.length}, ${quoted});`
      : `checkObject(${path}, ${quoted});`;
  const sure = shape.kind === "list" && shape.spelling === "array" ? "!" : "";
  return [
    check,
    ...partsOf(shape).flatMap(([key, part]) => visit(part, access(path, key) + sure, access(label, key), leaf)),
  ];
}

/** Puts a leaf of an argument, other than an array of run-time length, where the formula reads it. */
export function take(residue: Residue): (shape: Shape, path: string, label: string) => string[] {
  return (shape, path, label) => {
    if ("slot" in shape) return [`take${residue === "bigint" ? "BigInt" : residue}(${shape.slot}, ${path}, ${label});`];
    if ("exact" in shape) return [`takeExact(${shape.exact}, ${path}, ${label});`];
    if ("array" in shape) return [`takeBytes(${shape.array}, ${path}, "${shape.kind}", ${label});`];
    if (!isInteger(shape)) return [];
    return [`${shape.kind === "number" ? "takeNumber" : "takeBoolean"}(${shape.variable}, ${path}, ${label});`];
  };
}

/** Statements that use the formulas' scratch, made safe against a getter that calls a formula, and against a throw. */
export function guarded(formula: string, lines: readonly string[]): string[] {
  const start = `const resume$ = beginCall(${formula}$formula);`;
  return [start, "try {", ...lines.map(indent), "} finally {", indent("endCall(resume$);"), "}"];
}

/** The parameters, the result type and the body of `f` or `fInto`. */
function wrapper(formula: Formula, residue: Residue, taken: ReadonlySet<string>): string {
  const { name, result } = formula;
  const names = new Names(taken, ["out"]);
  const parameters = formula.parameters.map((parameter) => ({
    ...parameter,
    local: names.fresh(parameter.name, "argument"),
  }));
  const fills = residue === "Element" && !isInteger(result);
  const arrays = shapeTableOf(formula);
  const described = (shape: Shape): string => `${name}$shapes[${arrays.indexOf(shape)}]!, ${residue === "Element"}`;

  const supply: Visitor = (leaf, path, label) =>
    leaf.kind === "array"
      ? [`FORMULA_INTEGERS[${leaf.variable}] = takeArray(${path}, ${described(leaf)}, ${label});`]
      : take(residue)(leaf, path, label);
  const fetch = (shape: Shape): string => {
    if (shape.kind === "residue") return `giveBigInt(${shape.slot})`;
    if (isInteger(shape)) return `FORMULA_INTEGERS[${shape.variable}]${shape.kind === "boolean" ? " !== 0" : "!"}`;
    if (shape.kind === "array")
      return `giveArray(FORMULA_INTEGERS[${shape.variable}]!, ${described(shape)}) as ${typeOf(shape, residue, "makes")}`;
    if (shape.kind === "list") return enclose("[", shape.items.map(fetch), "]");
    const fields = partsOf(shape).map(([key, part]) => `${keyOf(key)}: ${fetch(part)}`);
    return enclose("{", fields, "}");
  };
  const checkOut: Visitor = (leaf, path, label) => {
    if (leaf.kind === "array") return [`checkArrayOfType(${path}, "${leaf.type}", ${label});`];
    return leaf.kind === "residue" ? [`checkOutput(${path}, ${label});`] : [];
  };
  const fill: Visitor = (leaf, path) => {
    if (leaf.kind === "array") return [`giveArray(FORMULA_INTEGERS[${leaf.variable}]!, ${described(leaf)}, ${path});`];
    return [
      leaf.kind === "residue" ? `giveElement(${path}, ${leaf.slot});` : `${path.replace(/!$/, "")} = ${fetch(leaf)};`,
    ];
  };

  const body = guarded(name, [
    ...(fills ? visit(result, "out", "out", checkOut) : []),
    ...parameters.flatMap(({ local, shape }) => visit(shape, local, local, supply)),
    `runFormula(${name}$formula);`,
    ...(fills
      ? visit(result, "out", "out", fill).filter((line) => !line.startsWith("check"))
      : [`return ${fetch(result)};`]),
  ]);
  const declared = [
    ...(fills ? [`out: ${typeOf(result, residue, "fills")}`] : []),
    ...parameters.map(({ local, shape }) => `${local}: ${typeOf(shape, residue, "reads")}`),
  ];
  const signature = `${enclose("(", declared, ")")}: ${fills ? "void" : typeOf(result, residue, "makes")}`;
  return `${signature} {\n${indent(body.join("\n"))}\n}`;
}

function describeInto(formula: Formula, onLimbs: boolean): string {
  const { name, result } = formula;
  const isFrugal = onLimbs && ![formula, ...routinesIn([formula])].some(({ exacts }) => exacts.length > 0);
  const allocates = arraysOf(formula).length > 0 || primitivesIn([formula]).has("newArray");
  return [
    `\`${name}\` on elements${isFrugal ? `, with ${allocates ? "" : "no allocation and "}no \`bigint\`` : ""}.`,
    ...(isInteger(result) ? [] : ["`out` may share elements with the arguments."]),
    ...(leavesOf(result).some((leaf) => leaf.kind === "array" && leaf.type === "Array")
      ? ["An array of run-time length in `out` is resized, and gets the entries that it lacks."]
      : []),
  ].join(" ");
}

/** `f` and `fInto`: they check their arguments, put them where the formula reads them, and fetch its results. */
export function printWrappers(formula: Formula, names: ModuleNames, onLimbs: boolean): string {
  const { name, documentation, origin } = formula;
  const own = (documentation?.split("\n") ?? []).map((line) => inert(line.trimEnd()).replaceAll("*/", "*\\/"));
  const compiled = `Compiled from ${inert(origin.file).replaceAll("*/", "*\\/")}. Any integer may go in, and each \`bigint\` that comes out is in [0, m).`;
  const { shapes } = shapeTableOf(formula);
  return [
    names.exported(
      name,
      jsdoc([compiled, ...own].join("\n")),
      wrapper(formula, "bigint", names.taken),
      formula.isDefault,
    ),
    names.exported(`${name}Into`, jsdoc(describeInto(formula, onLimbs)), wrapper(formula, "Element", names.taken)),
    ...(shapes.length > 0 ? [`const ${name}$shapes: readonly ArrayShape[] = ${plainLiteral(shapes)};`] : []),
  ].join("\n\n");
}
