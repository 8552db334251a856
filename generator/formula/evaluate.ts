import { at } from "../ir/at.js";
import { Arrays, type Entry, int32, primitivesOn, type Scalar, within } from "./evaluate-primitives.js";
import { onNumbers } from "./operators.js";
import type { Atom, Block, Formula, Integer, Place, Residue, Shape, Statement, Stored, Unit } from "./program.js";
import { inv, mod, pow } from "./runtime.js";

/** One running function. */
interface State extends Entry {
  readonly unit: Unit;
  readonly modulus: bigint;
  readonly bytes: ArrayLike<number>[];
  readonly arrays: Arrays;
  readonly primitives: ReturnType<typeof primitivesOn>;
}

function integer(state: State, node: Integer): number {
  switch (node.op) {
    case "literal":
      return node.value;
    case "variable":
      return at(state.integer, node.variable);
    case "binary":
      return int32(onNumbers(node.operator, integer(state, node.left), integer(state, node.right)));
    case "within":
      return within(integer(state, node.index), node.length);
    case "length":
      return at(state.bytes, node.array).length;
    case "byte": {
      const array = at(state.bytes, node.array);
      return at(array, within(integer(state, node.index), array.length));
    }
    case "entry":
      return at(at(state.unit.integerTables, node.table).entries, integer(state, node.index));
  }
}

function stored(state: State, node: Stored): bigint {
  return node.op === "constant" ? node.value : at(state.residue, node.slot);
}

function residue(state: State, node: Residue, values: readonly bigint[]): bigint {
  switch (node.op) {
    case "constant":
    case "slot":
      return stored(state, node);
    case "pick":
      return stored(state, at(at(state.unit.tables, node.table).entries, at(state.integer, node.index)));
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
      return at([at(values, node.ifZero), at(values, node.ifOne)], at(state.integer, node.flag));
  }
}

function runBlock(state: State, { nodes, assigns, tests }: Block): void {
  const values: bigint[] = [];
  for (const node of nodes) values.push(mod(residue(state, node, values), state.modulus));
  for (const { slot, node } of assigns) state.residue[slot] = at(values, node);
  for (const { variable, node } of tests) state.integer[variable] = Number(at(values, node) === 0n);
}

function atom(state: State, node: Atom): Scalar {
  if (node.op === "bigint") return node.value;
  if (node.op === "exact") return at(state.exact, node.exact);
  return node.op === "slot" || node.op === "constant" ? stored(state, node) : integer(state, node);
}

function put(state: State, places: readonly Place[], values: readonly (Scalar | undefined)[]): void {
  for (const [index, place] of places.entries()) {
    if (place.op === "variable") state.integer[place.variable] = values[index] as number;
    else if (place.op === "slot") state.residue[place.slot] = values[index] as bigint;
    else state.exact[place.exact] = values[index] as bigint;
  }
}

function operate(state: State, statement: Statement & { kind: "apply" | "call" }): (Scalar | undefined)[] {
  const operands = statement.operands.map((operand) => atom(state, operand));
  if (statement.kind === "apply") return [state.primitives[statement.primitive](...(operands as never[]))];
  const { routine } = statement;
  const inner: State = { ...state, unit: routine, residue: [], integer: [], exact: [], bytes: [] };
  put(inner, routine.parameters, operands);
  runWhole(inner);
  return routine.results.map((place) => atom(inner, place));
}

/** Gives the label of the `break` that ended the statement, if one did. */
function runOne(state: State, statement: Statement): number | undefined {
  switch (statement.kind) {
    case "block":
      return void runBlock(state, statement);
    case "set":
      state.integer[statement.variable] = integer(state, statement.value);
      return undefined;
    case "apply":
    case "call":
      return void put(state, statement.results, operate(state, statement));
    case "throw": {
      const { type, name, message } = statement.error;
      throw Object.assign(new globalThis[type](message), name === type ? {} : { name });
    }
    case "break":
      return statement.label;
    case "if":
      return run(state, integer(state, statement.condition) !== 0 ? statement.ifTrue : statement.ifFalse);
    default: {
      let broken: number | undefined;
      do broken = run(state, statement.body);
      while (broken === undefined && statement.kind === "loop");
      return broken === statement.label ? undefined : broken;
    }
  }
}

function run(state: State, statements: readonly Statement[]): number | undefined {
  for (const statement of statements) {
    const broken = runOne(state, statement);
    if (broken !== undefined) return broken;
  }
  return undefined;
}

function runWhole(state: State): void {
  if (run(state, state.unit.body) !== undefined) throw new Error("internal error: a break outside its scope");
}

function load(state: State, into: Entry, shape: Shape, value: unknown): void {
  switch (shape.kind) {
    case "residue":
      into.residue[shape.slot] = mod(value as bigint, state.modulus);
      break;
    case "exact":
      into.exact[shape.exact] = value as bigint;
      break;
    case "number":
    case "boolean":
      into.integer[shape.variable] = int32(Number(value));
      break;
    case "list":
      for (const [index, item] of shape.items.entries()) load(state, into, item, (value as unknown[])[index]);
      break;
    case "object":
      for (const field of shape.fields) load(state, into, field.shape, (value as Record<string, unknown>)[field.name]);
      break;
    case "array": {
      const [items, { residues, integers, exacts }] = [value as unknown[], shape.widths];
      const handle = state.arrays.make(items.length, residues, integers, exacts);
      for (const [index, entry] of state.arrays.entries(handle).entries()) load(state, entry, shape.item, items[index]);
      into.integer[shape.variable] = handle;
      break;
    }
    default:
      state.bytes[shape.array] = value as ArrayLike<number>;
  }
}

function unload(state: State, from: Entry, shape: Shape): unknown {
  switch (shape.kind) {
    case "residue":
      return at(from.residue, shape.slot);
    case "number":
      return at(from.integer, shape.variable);
    case "boolean":
      return at([false, true], at(from.integer, shape.variable));
    case "list":
      return shape.items.map((item) => unload(state, from, item));
    case "object":
      return Object.fromEntries(shape.fields.map((field) => [field.name, unload(state, from, field.shape)]));
    case "array": {
      const entries = state.arrays.entries(at(from.integer, shape.variable));
      const items = entries.map((entry) => unload(state, entry, shape.item));
      return shape.type === "Array" ? items : new globalThis[shape.type](items as number[]);
    }
    default:
      throw new Error(`internal error: a result that is ${shape.kind}`);
  }
}

/**
 * Runs a formula on plain `bigint`, with the arguments and the result of its source. It is what the compiler's passes
 * are tested against, so whatever breaks the rules of a program, such as reading an unassigned slot, is an `Error`.
 */
export function evaluateFormula(formula: Formula, modulus: bigint, args: readonly unknown[]): unknown {
  const arrays = new Arrays();
  const primitives = primitivesOn(arrays, modulus);
  const state: State = { unit: formula, modulus, residue: [], integer: [], exact: [], bytes: [], arrays, primitives };
  for (const [index, { shape }] of formula.parameters.entries()) load(state, state, shape, args[index]);
  runWhole(state);
  return unload(state, state, formula.result);
}
