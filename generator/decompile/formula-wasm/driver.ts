import { PRIMITIVES, type Primitive, type Signature, type Sort } from "../../formula/primitives.js";
import type { Atom, Formula, Place, Routine } from "../../formula/program.js";
import { inputsOf, outputsOf } from "../../formula/shapes.js";
import type { Scheduled, Step } from "../../formula/steps.js";
import { operandCount } from "../../formula/sum.js";
import { sortOf, TAKES_PLACE } from "../../layout/formula-calls.js";
import { flagAddress } from "../../layout/formula-memory.js";
import { isRoutine, placeKey } from "../../layout/formula-spelling.js";
import type { ReadFormula } from "../../proof/formula/control.js";
import { MAX_REPEATS } from "../../proof/formula/equivalence.js";
import { reject } from "../wasm/binary.js";
import { OperandStack, type Surroundings } from "./operands.js";

/** Reads instructions back into statements. Each statement starts and ends with an empty stack. */
class DriverReader {
  private position = 0;
  private labels = 0;

  constructor(
    private readonly lines: readonly string[],
    private readonly stack: OperandStack,
    private readonly binary: Surroundings,
  ) {}

  /** Moves past these instructions, if they are next. */
  take(...expected: readonly string[]): boolean {
    const found = expected.every((line, index) => this.lines[this.position + index] === line);
    if (found) this.position += expected.length;
    return found;
  }

  /** @param labels for each enclosing construct, innermost first, the label that a branch to it breaks */
  statements(labels: readonly (number | undefined)[]): Scheduled[] {
    const statements: Scheduled[] = [];
    for (let line = this.lines[this.position]; line !== undefined; line = this.lines[this.position]) {
      if (line === "end" || line === "else" || (line === "br 0" && labels[0] === undefined)) break;
      this.position++;
      if (this.stack.compute(line)) continue;
      statements.push(this.statement(line, labels));
      this.stack.requireEmpty();
    }
    this.stack.requireEmpty();
    return statements;
  }

  private expect(...expected: readonly string[]): void {
    if (!this.take(...expected))
      reject(`"${expected.join("; ")}" is due where a formula has "${this.lines[this.position]}"`);
  }

  /** Computes what the next call takes, and gives the name of what is called. */
  private nextCall(): string {
    for (;;) {
      const line = this.lines[this.position++] ?? reject("a formula ends early");
      if (!this.stack.compute(line))
        return line.startsWith("call ") ? line.slice(5) : reject(`a call is due where a formula has "${line}"`);
    }
  }

  /** Where the next instruction puts a result. */
  private kept(sort: Sort): Place {
    const [name, local] = this.lines[this.position++]?.split(" ") ?? [];
    const place = name === "local.set" ? this.stack.local(local) : undefined;
    return place && sortOf(place) === sort ? this.stack.written(place) : reject("a result is not kept");
  }

  private statement(line: string, labels: readonly (number | undefined)[]): Scheduled {
    const { stack, binary } = this;
    const { origin } = binary;
    const [name, argument = ""] = line.split(" ");
    if (line === "if") {
      const condition = stack.popInteger();
      stack.requireEmpty();
      const ifTrue = this.statements([undefined, ...labels]);
      const ifFalse = this.take("else") ? this.statements([undefined, ...labels]) : [];
      this.expect("end");
      return { kind: "if", condition, ifTrue, ifFalse, origin };
    }
    if (line === "block") {
      const label = this.labels++;
      const loops = this.take("loop");
      const body = this.statements([...(loops ? [undefined] : []), label, ...labels]);
      this.expect(...(loops ? ["br 0", "end"] : []), "end");
      return { kind: loops ? "loop" : "scope", label, body, origin };
    }
    if (name === "br") return { kind: "break", label: labels[Number(argument)] ?? reject("a branch is no break") };
    if (name === "local.set" && Number(argument) !== stack.layout.locals.length) {
      const place = stack.written(stack.local(argument));
      if (place.op === "variable") return { kind: "set", variable: place.variable, value: stack.popInteger(), origin };
      if (place.op === "slot") reject("the address of a residue is changed");
      return { kind: "apply", primitive: "exactCopy", operands: [stack.popAtom("exact")], results: [place], origin };
    }
    const call = name === "call" && binary.format > 2 ? this.call(argument) : undefined;
    return call ?? { kind: "steps", steps: [{ ...this.step(line), origin }] };
  }

  /** A throw, a primitive or a routine, if the name is that of one. */
  private call(name: string): Scheduled | undefined {
    const { origin, errors, routines } = this.binary;
    if (name === "raise") {
      this.expect("unreachable");
      return { kind: "throw", error: errors[this.stack.popLiteral()] ?? reject("no such error is listed"), origin };
    }
    const routine = routines.get(name);
    if (routine)
      return {
        kind: "call",
        routine,
        ...this.passed(routine.parameters.map(sortOf), routine.results.map(sortOf)),
        origin,
      };
    if (!Object.hasOwn(PRIMITIVES, name) || name === "exactCopy") return undefined;
    const primitive = name as Primitive;
    const { operands, result }: Signature = PRIMITIVES[primitive];
    if (TAKES_PLACE.has(primitive)) this.stack.popPlace();
    return { kind: "apply", primitive, ...this.passed(operands, result ? [result] : []), origin };
  }

  /** The addresses of residue results are below the operands. Other results are kept from the last to the first. */
  private passed(takes: readonly Sort[], gives: readonly Sort[]): { operands: Atom[]; results: Place[] } {
    const { stack } = this;
    const operands = takes.toReversed().map((sort) => stack.popAtom(sort));
    const results = gives.toReversed().map((sort): Place => {
      if (sort !== "residue") return this.kept(sort);
      const register = stack.popRegister();
      return register.op === "slot" ? register : reject("a result goes to a temporary");
    });
    return { operands: operands.reverse(), results: results.reverse() };
  }

  private step(line: string): Step {
    const { stack, binary } = this;
    if (binary.format === 2 && line === "call leave") return this.overBridge();
    if (binary.format > 2 && line === "call testZero") return this.test([stack.popOperand()]);
    if (binary.format > 2 && line === "call inverse")
      return { op: "inv", operands: [stack.popOperand()], out: stack.popRegister() };
    if (line.startsWith("call ")) return this.sum(line.slice(5));
    if (line === `local.set ${stack.layout.locals.length}`) return this.repeated();
    if (line !== "i64.extend_i32_u") reject(`"${line}" does not belong in a formula`);
    const flag = stack.popVariable();
    const stored = stack.popLiteral();
    this.expect("i64.store");
    const callee = this.nextCall();
    const operands = [stack.popOperand(), stack.popOperand()].reverse();
    if (callee !== "select" || [stored, stack.popLiteral()].some((cell) => cell !== flagAddress(binary.memory)))
      reject("a select is not understood");
    return { op: "select", flag, out: stack.popRegister(), operands };
  }

  private test(operands: Step["operands"]): Step {
    const { variable } = this.kept("integer") as Extract<Place, { op: "variable" }>;
    return { op: "test", variable, operands };
  }

  private sum(name: string): Extract<Step, { op: "sum" }> {
    const sum = this.binary.sumOf(name) ?? reject(`${name} is no proved kernel`);
    const operands = Array.from({ length: operandCount(sum) }, () => this.stack.popOperand()).reverse();
    return { op: "sum", sum, out: this.stack.popRegister(), operands, times: 1 };
  }

  /** A kernel that is applied to one register, while the counter runs down. */
  private repeated(): Step {
    const [times, counter] = [this.stack.popLiteral(), this.stack.layout.locals.length];
    this.expect("loop");
    const inPlace = this.lines[this.position] === this.lines[this.position + 1];
    const step = this.sum(this.nextCall());
    this.expect(`local.get ${counter}`, "i32.const 1", "i32.sub", `local.tee ${counter}`, "br_if 0", "end");
    const simple = inPlace && step.operands.length === 1 && step.operands[0]?.op !== "pick";
    return simple && times >= 1 && times <= MAX_REPEATS
      ? { ...step, times }
      : reject("a run of squarings is not understood");
  }

  /** In format 2, JavaScript tests and inverts, and finds the residue on the bridge. */
  private overBridge(): Step {
    const { stack } = this;
    const { bridge } = this.binary.memory;
    const operands = [stack.popOperand()];
    if (stack.popLiteral() !== bridge) reject("a residue leaves beside the bridge");
    if (this.take("call isZero")) return this.test(operands);
    this.expect("call invert");
    if (this.nextCall() !== "enter" || stack.popLiteral() !== bridge)
      reject("an inverse does not come back over the bridge");
    return { op: "inv", out: stack.popRegister(), operands };
  }
}

/** The instructions with which a function has to start, and to end. */
function frameOf(unit: Formula | Routine, { layout }: OperandStack, { memory }: Surroundings): [string[], string[]] {
  const local = (place: Place): number => layout.locals.findIndex((other) => placeKey(other) === placeKey(place));
  if (isRoutine(unit)) return [[], layout.returned.map((place) => `local.get ${local(place)}`)];
  const port = (variable: number): string => `i32.const ${memory.integers + 4 * variable}`;
  const { variables, exacts } = inputsOf(unit);
  return [
    [
      ...variables.flatMap((variable) => [port(variable), "i32.load", `local.set ${variable}`]),
      ...exacts.flatMap((exact) => [
        `i32.const ${exact}`,
        "call argument",
        `local.set ${local({ op: "exact", exact })}`,
      ]),
    ],
    outputsOf(unit).variables.flatMap((variable) => [port(variable), `local.get ${variable}`, "i32.store"]),
  ];
}

/** A formula or a routine in a binary, from its instructions, in which each call names what it calls. */
export function readDriver(lines: readonly string[], unit: Formula | Routine, binary: Surroundings): ReadFormula {
  const stack = new OperandStack(unit, binary);
  const [before, after] = frameOf(unit, stack, binary);
  const end = lines.length - after.length;
  const reader = new DriverReader([...lines.slice(0, end), "end"], stack, binary);
  if (lines.slice(end).join() !== after.join() || !reader.take(...before))
    reject("a formula's integers do not go in and out");
  const body = reader.statements([]);
  return reader.take("end")
    ? { body, integerTables: stack.integerTables }
    : reject("a formula branches out of its function");
}
