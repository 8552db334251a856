import { centred } from "../../common/integers.js";
import type { Stored } from "../../formula/program.js";
import type { Schedule } from "../../formula/schedule.js";
import { outputsOf } from "../../formula/shapes.js";
import { constantsIn, type Operand, type Register, stepsIn } from "../../formula/steps.js";
import { isSmall } from "../../formula/sum.js";
import { type Frame, Scope } from "../formula/scope.js";

function pickedFrom({ body }: Schedule): Stored[] {
  const operands = stepsIn(body).flatMap((step) => step.operands);
  return [...new Set(operands.flatMap((operand) => (operand.op === "pick" ? [operand.entries] : [])))].flat();
}

/** Temporaries are local variables, and small constants literals, so neither has a place in the frame. */
export function frameOf(schedule: Schedule, modulus: bigint): Frame {
  const tabled = new Set(pickedFrom(schedule).flatMap((entry) => (entry.op === "constant" ? entry.value : [])));
  return {
    registers: schedule.formula.slots.length,
    constants: constantsIn(stepsIn(schedule.body)).filter((x) => tabled.has(x) || !isSmall(centred(x, modulus))),
  };
}

interface Local {
  readonly name: string;
  readonly initializer: string;
  written: boolean;
}

/** A residue is a `bigint` variable, unless a table holds its slot: then it stays in its register. */
export class BigintScope extends Scope {
  private readonly locals = new Map<string, Local>();
  private readonly tabled: ReadonlySet<number>;
  private readonly readSlots = new Set<number>();
  private readonly writtenSlots = new Set<number>();

  constructor(
    schedule: Schedule,
    frame: Frame,
    taken: ReadonlySet<string>,
    private readonly modulus: bigint,
  ) {
    super(schedule.formula, frame, taken);
    this.tabled = new Set(pickedFrom(schedule).flatMap((entry) => (entry.op === "slot" ? entry.slot : [])));
  }

  override operand(operand: Operand): string {
    if (operand.op === "slot") this.readSlots.add(operand.slot);
    const small = operand.op === "constant" ? centred(operand.value, this.modulus) : undefined;
    if (small !== undefined && isSmall(small)) return small < 0n ? `(${small}n)` : `${small}n`;
    return this.localOf(operand)?.name ?? `${super.operand(operand)}[0]`;
  }

  /** What to assign to. */
  target(register: Register): string {
    if (register.op === "slot") this.writtenSlots.add(register.slot);
    const local = this.localOf(register);
    if (local) local.written = true;
    return local?.name ?? `${super.operand(register)}[0]`;
  }

  override get usesRegisters(): boolean {
    return super.usesRegisters || [...this.locals.values()].some(({ initializer }) => initializer !== "0n");
  }

  /** A result goes back into its register, in [0, m). So does a slot that nothing reads. */
  override frameStatements(): { before: string[]; after: string[] } {
    const outputs = outputsOf(this.formula).slots;
    const stores = [...this.writtenSlots]
      .filter((slot) => outputs.includes(slot) || !(this.readSlots.has(slot) || this.tabled.has(slot)))
      .map((slot) => `r[${slot}]![0] = residueOf(${this.operand({ op: "slot", slot })});`);
    const { before, after } = super.frameStatements();
    const locals = [...this.locals.values()].map(
      ({ name, initializer, written }) => `${written ? "let" : "const"} ${name} = ${initializer};`,
    );
    return { before: [...locals, ...before], after: [...stores, ...after] };
  }

  private localOf(operand: Operand): Local | undefined {
    if (operand.op === "pick" || (operand.op === "slot" && this.tabled.has(operand.slot))) return undefined;
    if (operand.op === "temporary")
      return this.declare(`${operand.temporary} ${operand.name}`, operand.name, `t${operand.temporary}`, "0n");
    const position = this.position(operand);
    const [name, fallback] =
      operand.op === "slot"
        ? [this.formula.slots[position], `s${position}`]
        : [undefined, `c${position - this.frame.registers}`];
    return this.declare(String(position), name, fallback, `r[${position}]![0]`);
  }

  private declare(key: string, wanted: string | undefined, fallback: string, initializer: string): Local {
    const local = this.locals.get(key) ?? { name: this.names.fresh(wanted, fallback), initializer, written: false };
    this.locals.set(key, local);
    return local;
  }
}
