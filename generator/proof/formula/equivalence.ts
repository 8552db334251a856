import { Algebra, type Form } from "../../formula/algebra.js";
import { formsOf } from "../../formula/meaning.js";
import type { Block, Stored, Unit } from "../../formula/program.js";
import type { Operand, Step } from "../../formula/steps.js";
import { bindOperands, SQUARE, type Sum, spellSum } from "../../formula/sum.js";
import { at } from "../../ir/at.js";
import { Violation } from "../violation.js";

/** More squarings in a row than any exponent of a formula has bits. */
export const MAX_REPEATS = 1 << 17;

/** What slots and tested variables hold, in terms of what they held at the start. */
class State {
  readonly slots: Map<number, Form> = new Map();
  /** For each variable that a test has set, the residue that was tested. */
  readonly tested: Map<number, Form> = new Map();

  /** An atom for each table as it now stands, and the tables that hold each slot. */
  private readonly tables = new Map<readonly Stored[], Form>();
  private readonly holders = new Map<number, (readonly Stored[])[]>();

  constructor(private readonly algebra: Algebra) {}

  assign(slot: number, form: Form): void {
    this.slots.set(slot, form);
    for (const entries of this.holders.get(slot) ?? []) this.tables.delete(entries);
    this.holders.delete(slot);
  }

  slot(slot: number): Form {
    return this.slots.get(slot) ?? this.algebra.unknown(`slot ${slot}`);
  }

  integer(variable: number): string {
    const tested = this.tested.get(variable);
    return tested ? `test ${tested.id}` : `variable ${variable}`;
  }

  stored(entry: Stored): Form {
    return entry.op === "slot" ? this.slot(entry.slot) : this.algebra.constant(entry.value);
  }

  pickFrom(entries: readonly Stored[], index: number): Form {
    if (!this.tables.has(entries)) {
      this.tables.set(
        entries,
        this.algebra.applied(
          "table",
          entries.map((entry) => this.stored(entry)),
        ),
      );
      for (const entry of entries) {
        if (entry.op !== "slot") continue;
        const others = (this.holders.get(entry.slot) ?? []).filter((other) => other !== entries);
        this.holders.set(entry.slot, [...others, entries]);
      }
    }
    return this.algebra.unknown(`pick ${this.integer(index)}`, this.tables.get(entries) as Form);
  }
}

function runBlocks(algebra: Algebra, blocks: readonly Block[], tables: Unit["tables"], abbreviates: boolean): State {
  const state = new State(algebra);
  const surroundings = {
    slot: (slot: number): Form => state.slot(slot),
    integer: (variable: number): string => state.integer(variable),
    pick: (table: number, index: number): Form => state.pickFrom(at(tables, table).entries, index),
  };
  for (const block of blocks) {
    const forms = formsOf(algebra, block, surroundings, abbreviates);
    const result = (node: number): Form => algebra.abbreviated(at(forms, node));
    for (const { slot, node } of block.assigns) state.assign(slot, result(node));
    for (const { variable, node } of block.tests) state.tested.set(variable, result(node));
  }
  return state;
}

function formOfSum(algebra: Algebra, sum: Sum, operands: readonly Form[]): Form {
  const terms = bindOperands(sum, operands, (weights, forms) =>
    algebra.combine(weights.map((w, i) => [w, at(forms, i)])),
  );
  return algebra.combine(
    terms.map(({ coefficient, left, right }) => [coefficient, right ? algebra.product(left, right) : left]),
  );
}

function runSteps(algebra: Algebra, steps: readonly Step[]): { state: State; lines: Map<string, number | undefined> } {
  const state = new State(algebra);
  const temporaries = new Map<number, Form>();
  const lines = new Map<string, number | undefined>();
  for (const step of steps) {
    const line = step.origin?.line;
    const read = (operand: Operand): Form => {
      if (operand.op === "pick") return state.pickFrom(operand.entries, operand.index);
      const form = operand.op === "temporary" ? temporaries.get(operand.temporary) : state.stored(operand);
      if (!form) throw new Violation("shape", "a temporary is read before it is written", line);
      return form;
    };
    const operands = step.operands.map(read);
    let result = at(operands, 0);
    if (step.op === "test") {
      state.tested.set(step.variable, result);
      lines.set(`test ${step.variable}`, line);
      continue;
    }
    if (step.op === "inv") result = algebra.unknown("inv", result);
    else if (step.op === "select") result = algebra.select(state.integer(step.flag), result, at(operands, 1));
    else if (spellSum(step.sum) === spellSum(SQUARE)) result = algebra.power(result, 1n << BigInt(step.times));
    else
      for (let done = 0; done < step.times; done++) result = formOfSum(algebra, step.sum, done ? [result] : operands);
    result = algebra.abbreviated(result);
    if (step.out.op === "temporary") temporaries.set(step.out.temporary, result);
    else {
      state.assign(step.out.slot, result);
      lines.set(`slot ${step.out.slot}`, line);
    }
  }
  return { state, lines };
}

/**
 * Proves that calls of kernels leave in every slot what a run of the formula's blocks does, modulo m, and test the same
 * residues, given that each kernel computes its sum.
 * @param line where to report a fault that no step is to blame for
 * @throws Violation
 */
export function proveSameEffect(
  formula: Unit,
  modulus: bigint,
  blocks: readonly Block[],
  steps: readonly Step[],
  line: number | undefined,
): void {
  try {
    compareEffects(formula, modulus, blocks, steps, line, true);
  } catch (error) {
    // Steps need not compute the values that abbreviations stand for: those of format 2 do not.
    if (!(error instanceof Violation)) throw error;
    compareEffects(formula, modulus, blocks, steps, line, false);
  }
}

function compareEffects(
  formula: Unit,
  modulus: bigint,
  blocks: readonly Block[],
  steps: readonly Step[],
  line: number | undefined,
  abbreviates: boolean,
): void {
  const algebra = new Algebra(modulus);
  const wanted = runBlocks(algebra, blocks, formula.tables, abbreviates);
  const { state, lines } = runSteps(algebra, steps);
  for (const slot of new Set([...wanted.slots.keys(), ...state.slots.keys()])) {
    if (wanted.slot(slot) === state.slot(slot)) continue;
    const reason = `${formula.slots[slot] ?? "a result"} is not congruent to the formula's`;
    throw new Violation("congruence", reason, lines.get(`slot ${slot}`) ?? line);
  }
  for (const variable of new Set([...wanted.tested.keys(), ...state.tested.keys()])) {
    if (wanted.tested.get(variable) === state.tested.get(variable)) continue;
    throw new Violation(
      "congruence",
      "what is tested for zero is not the formula's",
      lines.get(`test ${variable}`) ?? line,
    );
  }
}
