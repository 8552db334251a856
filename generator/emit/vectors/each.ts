import type { Formula, Shape } from "../../formula/program.js";
import type { Schedule } from "../../formula/schedule.js";
import { isInteger } from "../../formula/shapes.js";
import { constantsIn, stepsIn, temporariesIn } from "../../formula/steps.js";
import { asciiSpelling, operandCount, operandName, type Sum, spellSum } from "../../formula/sum.js";
import { range } from "../../ir/at.js";
import { LANE_DIALECT } from "../../layout/vectors/formulas.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import { arrayLiteral, hexLiteral, indent, jsdoc } from "../../text/format.js";
import { enclose } from "../formula/literals.js";
import { GLOBALS, Names } from "../formula/names.js";
import { Scope } from "../formula/scope.js";
import { printSteps } from "../formula/steps.js";
import { typeOf } from "../formula/wrapper-types.js";
import { guarded, take, visit } from "../formula/wrappers.js";
import type { CompiledVectors } from "./data.js";

const routineOf = (index: number): string => `lanes$${index + 1}`;

function printWrapper({ name, parameters, result }: Formula, hasLanes: boolean, taken: ReadonlySet<string>): string {
  const names = new Names(new Set([...taken, "out", "call"]));
  const locals = parameters.map((parameter) => ({ ...parameter, local: names.fresh(parameter.name, "argument") }));
  const collect = (shape: Shape, path: string, label: string): string[] => {
    if ("slot" in shape) return [`call.results.push([${shape.slot}, vectorFor(call, ${path}, ${label})]);`];
    const type = shape.kind === "boolean" ? "Uint8Array" : "Int32Array";
    return isInteger(shape)
      ? [`call.integers.push([${shape.variable}, integersFor(call, ${path}, "${type}", ${label})]);`]
      : [];
  };
  const supply = (shape: Shape, path: string, label: string): string[] =>
    "slot" in shape
      ? [`call.operands.push([${shape.slot}, vectorFor(call, ${path}, ${label})]);`]
      : take("Element")(shape, path, label);
  const body = guarded(name, [
    "const call: EachCall = { length: undefined, operands: [], results: [], integers: [] };",
    ...visit(result, "out", "out", collect),
    ...locals.flatMap(({ shape, local }) => visit(shape, local, local, supply)),
    `${hasLanes ? `if (!runOnLanes(call, ${name}Each$formula)) ` : ""}runEntryByEntry(call, ${name}$formula);`,
  ]);
  const declared = [
    `out: ${typeOf(result, "Vector", "collects")}`,
    ...locals.map(({ local, shape }) => `${local}: ${typeOf(shape, "Vector", "reads")}`),
  ];
  const comment = `\`${name}\` on every index of its vectors. Its other arguments are the same for all. \`out\` may share vectors with the arguments.`;
  return `${jsdoc(comment)}\nexport function ${name}Each${enclose("(", declared, ")")}: void {\n${indent(body.join("\n"))}\n}`;
}

function printLaneSteps(
  schedule: Schedule,
  sums: readonly Sum[],
  sources: FormulaSources,
  taken: ReadonlySet<string>,
): string[] {
  const { formula } = schedule;
  const steps = stepsIn(schedule.body);
  const frame = { registers: formula.slots.length + temporariesIn(steps), constants: constantsIn(steps) };
  const kernels = new Map(sums.map((sum, index) => [spellSum(sum), { sum, routine: routineOf(index), peak: 0 }]));
  const fields = [
    `registers: ${frame.registers},`,
    `steps: ${formula.name}$steps,`,
    `constants: ${arrayLiteral(frame.constants.map(hexLiteral))},`,
  ];
  return [
    printSteps(schedule, new Scope(formula, frame, taken), kernels, sources, LANE_DIALECT),
    `const ${formula.name}$formula: LaneFormula = {\n${indent(fields.join("\n"))}\n};`,
  ];
}

function printSweep(sum: Sum, index: number): string {
  const runs = ["out", ...range(operandCount(sum)).map(operandName)];
  const parameters = enclose(
    "(",
    runs.map((run) => `${run}: Run`),
    ")",
  );
  const call = enclose("(", ["runLength", ...runs.map((run) => `${run}.first, ${run}.step`)], ")");
  return `function ${routineOf(index)}${parameters}: void {\n${indent(`laneSweep("${asciiSpelling(sum)}")${call};`)}\n}`;
}

/**
 * `fEach` for each formula, with its steps on lanes if it has such.
 * @param names what the rest of the module declares
 */
export function printEach({ formulas, sources, lanes }: CompiledVectors, names: readonly string[]): string {
  const { schedules = [], sums = [] } = lanes?.formulas ?? {};
  const taken = new Set([...GLOBALS, ...names, ...formulas.map(({ name }) => `${name}Each`)]);
  const functions = formulas.flatMap((formula) => {
    const schedule = schedules.find((candidate) => candidate.formula.name === `${formula.name}Each`);
    return [
      printWrapper(formula, schedule !== undefined, taken),
      ...(schedule && sources ? printLaneSteps(schedule, sums, sources, taken) : []),
    ];
  });
  return [...functions, ...sums.map(printSweep)].join("\n\n");
}
