import { at } from "../ir/at.js";
import type { Block, Formula, Integer, IntegerOperator, Residue, Shape, Statement, Stored } from "./program.js";
import { inv, mod, pow } from "./runtime.js";

interface State {
  readonly formula: Formula;
  readonly modulus: bigint;
  readonly slots: bigint[];
  readonly variables: number[];
  readonly arrays: ArrayLike<number>[];
}

/** What each operator gives in JavaScript, before the check that the result is a 32-bit integer. */
const OPERATORS: Record<IntegerOperator, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "%": (a, b) => a % b,
  floorDiv: (a, b) => Math.floor(a / b),
  truncDiv: (a, b) => Math.trunc(a / b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
  "===": (a, b) => Number(a === b),
  "!==": (a, b) => Number(a !== b),
};

function int32(value: number): number {
  if ((value | 0) !== value) throw new RangeError(`${value} is not a 32-bit integer`);
  return value | 0;
}

function within(index: number, length: number): number {
  if (index < 0 || index >= length) throw new RangeError(`index ${index} is out of range for a length of ${length}`);
  return index;
}

function integer(state: State, node: Integer): number {
  switch (node.op) {
    case "literal":
      return node.value;
    case "variable":
      return at(state.variables, node.variable);
    case "binary":
      return int32(OPERATORS[node.operator](integer(state, node.left), integer(state, node.right)));
    case "within":
      return within(integer(state, node.index), node.length);
    case "length":
      return at(state.arrays, node.array).length;
    case "byte": {
      const array = at(state.arrays, node.array);
      return at(array, within(integer(state, node.index), array.length));
    }
    case "entry":
      return at(at(state.formula.integerTables, node.table).entries, integer(state, node.index));
  }
}

function stored(state: State, node: Stored): bigint {
  return node.op === "constant" ? node.value : at(state.slots, node.slot);
}

function residue(state: State, node: Residue, values: readonly bigint[]): bigint {
  switch (node.op) {
    case "constant":
    case "slot":
      return stored(state, node);
    case "pick":
      return stored(state, at(at(state.formula.tables, node.table).entries, at(state.variables, node.index)));
    case "add":
      return at(values, node.left) + at(values, node.right);
    case "sub":
      return at(values, node.left) - at(values, node.right);
    case "mul":
      return at(values, node.left) * at(values, node.right);
    case "neg":
      return -at(values, node.operand);
    case "inv":
      return inv(at(values, node.operand), state.modulus);
    case "pow":
      return pow(at(values, node.operand), node.exponent, state.modulus);
    case "select":
      return at([at(values, node.ifZero), at(values, node.ifOne)], at(state.variables, node.flag));
  }
}

function runBlock(state: State, { nodes, assigns, tests }: Block): void {
  const values: bigint[] = [];
  for (const node of nodes) values.push(mod(residue(state, node, values), state.modulus));
  for (const { slot, node } of assigns) state.slots[slot] = at(values, node);
  for (const { variable, node } of tests) state.variables[variable] = Number(at(values, node) === 0n);
}

/** Gives the label of the `break` that ended the statements, if one did. */
function run(state: State, statements: readonly Statement[]): number | undefined {
  for (const statement of statements) {
    let broken: number | undefined;
    if (statement.kind === "block") runBlock(state, statement);
    else if (statement.kind === "set") state.variables[statement.variable] = integer(state, statement.value);
    else if (statement.kind === "break") broken = statement.label;
    else if (statement.kind === "if") {
      broken = run(state, integer(state, statement.condition) !== 0 ? statement.ifTrue : statement.ifFalse);
    } else {
      do broken = run(state, statement.body);
      while (broken === undefined && statement.kind === "loop");
      if (broken === statement.label) broken = undefined;
    }
    if (broken !== undefined) return broken;
  }
  return undefined;
}

function load(state: State, shape: Shape, value: unknown): void {
  switch (shape.kind) {
    case "residue":
      state.slots[shape.slot] = mod(value as bigint, state.modulus);
      break;
    case "number":
    case "boolean":
      state.variables[shape.variable] = int32(Number(value));
      break;
    case "list":
      for (const [index, item] of shape.items.entries()) load(state, item, (value as unknown[])[index]);
      break;
    case "object":
      for (const field of shape.fields) load(state, field.shape, (value as Record<string, unknown>)[field.name]);
      break;
    default:
      state.arrays[shape.array] = value as ArrayLike<number>;
  }
}

function unload(state: State, shape: Shape): unknown {
  switch (shape.kind) {
    case "residue":
      return at(state.slots, shape.slot);
    case "number":
      return at(state.variables, shape.variable);
    case "boolean":
      return at([false, true], at(state.variables, shape.variable));
    case "list":
      return shape.items.map((item) => unload(state, item));
    case "object":
      return Object.fromEntries(shape.fields.map((field) => [field.name, unload(state, field.shape)]));
    default:
      throw new Error("internal error: bytes in a result");
  }
}

/**
 * Runs a formula on plain `bigint`, with the arguments and the result of its source. It is what the compiler's passes
 * are tested against, so whatever breaks the rules of a program, such as reading an unassigned slot, is an `Error`.
 */
export function evaluateFormula(formula: Formula, modulus: bigint, args: readonly unknown[]): unknown {
  const state: State = { formula, modulus, slots: [], variables: [], arrays: [] };
  for (const [index, { shape }] of formula.parameters.entries()) load(state, shape, args[index]);
  if (run(state, formula.body) !== undefined) throw new Error("internal error: a break outside its scope");
  return unload(state, formula.result);
}
