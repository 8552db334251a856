import type { FormulaTarget } from "../../compile/formula-target.js";
import { isBrief } from "../../formula/gain.js";
import type { Formula, Unit } from "../../formula/program.js";
import { routinesOf, type Schedule } from "../../formula/schedule.js";
import { byteArraysOf, inputsOf, outputsOf } from "../../formula/shapes.js";
import { constantsIn, readersIn } from "../../formula/steps.js";
import { routinesIn } from "../../formula/units.js";
import { pack } from "../../ir/wasm/packing.js";
import { binaryRuntimeData } from "../../layout/binary-runtime.js";
import type { Plan } from "../../layout/plan.js";
import { leavingLongs } from "../../layout/residue-kernels.js";
import { arrayLiteral, indent } from "../../text/format.js";
import type { TemplateData } from "../../text/templates.js";
import { assembleBinary, type FormulaBinary, type Shared } from "./binary.js";

/**
 * Packing takes a file's binaries to under a third of their length, and adds a sixth to their gzipped size. So it is for
 * large ones, and not for modules on `bigint`, whose point is a small bundle.
 */
const MOST_UNPACKED_BYTES = 48_000;

function literalOf(bytes: Buffer, packed: boolean): string {
  const text = packed ? pack(bytes).toString("base64").replaceAll("=", "") : bytes.toString("hex");
  return `"${text.replace(/.{1,116}/g, "\\\n$&")}"`;
}

/** The formulas in WebAssembly, as templates/formula-wasm/section.hbs and the formulas' descriptors need them. */
export interface FormulaWasm {
  /** For each formula and routine in the binaries, the constants that they or its JavaScript read. */
  readonly constants: ReadonlyMap<Unit, readonly bigint[]>;
  /**
   * A formula's `WasmFormula` as an expression, or `undefined` if it stays in JavaScript.
   * @param constantsOf an expression for those `constants`, which is evaluated at the first call
   */
  describe(formula: Formula, constantsOf: (unit: Unit) => string): string;
  /** `literal` has the bytes, as one string that is continued from line to line. */
  readonly binaries: readonly (FormulaBinary & { readonly literal: string })[];
  readonly runtime: TemplateData;
  readonly places: readonly string[];
  readonly errors: readonly string[];
  readonly bigints: readonly string[];
}

/** Expressions, numbered in the order of their first use. */
class Numbering {
  private readonly numbers = new Map<string, number>();

  numberOf(text: string): number {
    if (!this.numbers.has(text)) this.numbers.set(text, this.numbers.size);
    return this.numbers.get(text) as number;
  }

  get items(): string[] {
    return [...this.numbers.keys()];
  }
}

/** A string literal in ASCII, so that no text of the user's can end a line or a script. */
function quoted(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]|</g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function constantsByUnit(backEnds: readonly (readonly Schedule[])[]): Map<Unit, bigint[]> {
  const constants = new Map<Unit, bigint[]>();
  for (const schedule of backEnds.flatMap((schedules) => [...schedules, ...routinesOf(schedules)])) {
    const unit = "formula" in schedule ? schedule.formula : schedule.routine;
    // With those of tables first, their entries are evenly spaced.
    const readers = readersIn(schedule.body);
    const tabled = constantsIn([
      { operands: readers.flatMap(({ operands }) => operands.filter(({ op }) => op === "pick")) },
    ]);
    constants.set(unit, [...new Set([...tabled, ...(constants.get(unit) ?? []), ...constantsIn(readers)])]);
  }
  return constants;
}

/**
 * One binary for each instruction set. They number their constants alike.
 * @param fallback the formulas as JavaScript runs them
 */
export async function assembleFormulas(
  host: Plan,
  onLimbs: boolean,
  fallback: readonly Schedule[],
  targets: readonly FormulaTarget[],
): Promise<FormulaWasm | undefined> {
  const [first] = targets;
  if (!first) return undefined;
  const formulas = first.schedules.map(({ formula }) => formula);
  const all = constantsByUnit([fallback, ...targets.map(({ schedules }) => schedules)]);
  const constants = new Map<Unit, bigint[]>([...formulas, ...routinesIn(formulas)].map((u) => [u, all.get(u) ?? []]));
  const starts = new Map<Unit, number>();
  const numbers = new Map<Unit, Map<bigint, number>>();
  let constantCount = 0;
  for (const [unit, values] of constants) {
    starts.set(unit, constantCount);
    numbers.set(unit, new Map(values.map((value) => [value, constantCount++])));
  }
  const [places, errors, bigints] = [new Numbering(), new Numbering(), new Numbering()];
  const shared: Shared = {
    ...{ host, onLimbs, constantCount, constants: numbers },
    place: ({ file, line }) => places.numberOf(quoted(`${file}:${line}`)),
    error: ({ type, name, message }) => errors.numberOf(`[${type}, ${quoted(name)}, ${quoted(message)}]`),
    bigint: (value) => bigints.numberOf(`${value}n`),
    bigintCount: () => bigints.items.length,
  };
  const binaries: FormulaBinary[] = [];
  for (const target of targets) binaries.push(await assembleBinary(target, shared));

  const describe = (formula: Formula, constantsOf: (unit: Unit) => string): string => {
    if (!formulas.includes(formula)) return "undefined";
    const units = [formula, ...routinesIn([formula])].filter((unit) => constants.get(unit)?.length);
    const fields = [
      `index: ${formulas.indexOf(formula)},`,
      `constants: () => ${arrayLiteral(units.map((unit) => `[${starts.get(unit)}, ${constantsOf(unit)}]`))},`,
      `integersIn: ${arrayLiteral(inputsOf(formula).variables)},`,
      `integersOut: ${arrayLiteral(outputsOf(formula).variables)},`,
      `bytes: ${byteArraysOf(formula).length},`,
      `brief: ${!onLimbs && isBrief(formula)},`,
    ];
    return `{\n${indent(fields.join("\n"))}\n}`;
  };
  const packed = onLimbs && binaries.reduce((sum, { bytes }) => sum + bytes.length, 0) > MOST_UNPACKED_BYTES;
  const runtime = binaryRuntimeData({
    ...{ onLimbs, packed, formulas, modulus: host.modulus as bigint },
    targets: targets.map(({ name }) => name),
    imports: binaries.flatMap(({ imports }) => imports),
    bigints: bigints.items.length > 0,
    leavingLongs: leavingLongs(first.residues),
  });
  return {
    constants,
    describe,
    binaries: binaries.map((binary) => ({ ...binary, literal: literalOf(binary.bytes, packed) })),
    runtime,
    places: places.items,
    errors: errors.items,
    bigints: bigints.items,
  };
}
