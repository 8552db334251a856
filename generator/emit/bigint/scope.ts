import { centred } from "../../common/integers.js";
import type { Place, Stored } from "../../formula/program.js";
import { type RoutineSchedule, type Schedule, unitOf } from "../../formula/schedule.js";
import { outputsOf } from "../../formula/shapes.js";
import { constantsIn, type Operand, type Register, readersIn, stepsIn } from "../../formula/steps.js";
import { isSmall } from "../../formula/sum.js";
import { isRoutine, placeKey } from "../../layout/formula-spelling.js";
import { exactLiteral } from "../formula/literals.js";
import { type Frame, Scope } from "../formula/scope.js";

function pickedFrom({ body }: Schedule | RoutineSchedule): Stored[] {
  const operands = stepsIn(body).flatMap((step) => step.operands);
  return [...new Set(operands.flatMap((operand) => (operand.op === "pick" ? [operand.entries] : [])))].flat();
}

/** Temporaries are local variables, and small constants literals, so neither has a place in the frame. */
export function frameOf(schedule: Schedule | RoutineSchedule, modulus: bigint): Frame {
  const tabled = new Set(pickedFrom(schedule).flatMap((entry) => (entry.op === "constant" ? entry.value : [])));
  return {
    registers: unitOf(schedule).slots.length,
    constants: constantsIn(readersIn(schedule.body)).filter((x) => tabled.has(x) || !isSmall(centred(x, modulus))),
  };
}

interface Local {
  readonly name: string;
  readonly initializer: string;
  written: boolean;
  read: boolean;
}

/** A residue is a `bigint` variable, unless a table holds its slot: then it stays in its register. */
export class BigintScope extends Scope {
  private readonly locals = new Map<string, Local>();
  private readonly tabled: ReadonlySet<number>;

  constructor(
    schedule: Schedule | RoutineSchedule,
    frame: Frame,
    taken: ReadonlySet<string>,
    private readonly modulus: bigint,
  ) {
    super(unitOf(schedule), frame, taken, true);
    this.tabled = new Set(pickedFrom(schedule).flatMap((entry) => (entry.op === "slot" ? entry.slot : [])));
  }

  override operand(operand: Operand): string {
    const small = operand.op === "constant" ? centred(operand.value, this.modulus) : undefined;
    if (small !== undefined && isSmall(small)) return exactLiteral(small);
    if (operand.op === "slot" && this.places.has(placeKey(operand))) return super.operand(operand);
    const local = this.localOf(operand);
    if (local) local.read = true;
    return local?.name ?? `${super.operand(operand)}[0]`;
  }

  override target(place: Place | Register): string {
    if (place.op === "variable" || place.op === "exact") return super.target(place);
    if (place.op === "slot") this.written.add(placeKey(place));
    const local = this.localOf(place);
    if (local) local.written = true;
    return local?.name ?? `${super.operand(place)}[0]`;
  }

  /** A formula's result goes back into its register, in [0, m). */
  override frameStatements(register: string): ReturnType<Scope["frameStatements"]> {
    const stores = (isRoutine(this.unit) ? [] : outputsOf(this.unit).slots)
      .filter((slot) => this.written.has(placeKey({ op: "slot", slot })))
      .map((slot) => `${this.register(slot)}[0] = residueOf(${this.operand({ op: "slot", slot })});`);
    const { after, ...rest } = super.frameStatements(register);
    const unread = [...this.locals.values()].flatMap(({ name, read }) => (read ? [] : `void ${name};`));
    return { ...rest, after: [...stores, ...after, ...unread] };
  }

  protected override residueDeclarations(): string[] {
    return [...this.locals.values()].map(
      ({ name, initializer, written }) => `${written ? "let" : "const"} ${name} = ${initializer};`,
    );
  }

  private localOf(operand: Operand): Local | undefined {
    if (operand.op === "pick" || (operand.op === "slot" && this.tabled.has(operand.slot))) return undefined;
    if (operand.op === "temporary")
      return this.declare(`${operand.temporary} ${operand.name}`, operand.name, `t${operand.temporary}`, "0n");
    const position = this.position(operand);
    return this.declare(String(position), ...this.nameOf(operand), `${this.register(position)}[0]`);
  }

  private declare(key: string, wanted: string | undefined, fallback: string, initializer: string): Local {
    const local = this.locals.get(key) ?? {
      name: this.names.fresh(wanted, fallback),
      initializer,
      written: false,
      read: false,
    };
    this.locals.set(key, local);
    return local;
  }
}
