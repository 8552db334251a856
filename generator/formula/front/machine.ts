import type { ts } from "ts-morph";
import { InputError } from "../../common/errors.js";
import { withCommas } from "../../common/integers.js";
import type { Routine } from "../program.js";
import type { Int, Step, Term } from "./graph.js";
import { Lessons } from "./lessons.js";
import { LIMITS } from "./limits.js";
import { placeOf, Refusal, refuse, TooLarge } from "./refusal.js";
import { type Facts, knownFlag } from "./values/facts.js";
import { type Cell, type Closure, is, type Value } from "./values/value.js";

/** Code that runs whether or not the source would reach it. Where `flag` is 0, it must neither throw nor hang. */
export interface Guard {
  readonly flag: Int;
  /** Whether a refusal will be answered by compiling the code behind a branch. */
  readonly mayBranch: boolean;
}

/** Code under a guard cannot do this, so the choice round it has to be a branch. */
export class NeedsBranch {}

export type Changes = ReadonlyMap<Cell, Value>;

/** Where the interpreter is. All of it is put back when an attempt is given up. */
interface Position extends Counts {
  site: ts.Node;
  code: Step[];
  depth: number;
  guard: Guard | undefined;
  calls: readonly Closure[];
  callSites: readonly ts.Node[];
  /** What each recursive call that is under way was made with. */
  recursions: readonly string[];
  facts: Facts;
  /** While paths are merged: the changes of the one that is being read. */
  overlay: Changes | undefined;
}

/** How much code there is so far. */
export interface Counts {
  operations: number;
  residueOperations: number;
  products: number;
  loops: number;
  /** How many arrays are made in memory, and how many of those are stored in others or carried round a loop. */
  arrays: number;
  escapes: number;
  /** How many entries have been assigned through a run-time index. */
  indexedStores: number;
}

function countsOf({ operations, residueOperations, products, loops, arrays, escapes, indexedStores }: Counts): Counts {
  return { operations, residueOperations, products, loops, arrays, escapes, indexedStores };
}

/** The state of the abstract interpreter: the code so far, and cells whose changes can be undone. */
export class Machine {
  readonly modulus: bigint;
  readonly constants = new Map<string, Term>();
  /** By what they mean. */
  readonly routines = new Map<string, Routine>();
  now: Position;
  clock = 0;
  /** Orders the residues and the points where paths part. */
  serial = 0;
  /** Whether the function reduces by the modulus, and where it first does by another large constant. */
  reductions: { own?: true; other?: ts.Node } = {};
  lessons = new Lessons(false);
  /** Whether it reads the source of a module of format 2, which must get the very program that it had. */
  isFormat2 = true;
  /** What was born before this time is top-level data. It is 0 while the top level runs. */
  sealed = 0;
  /**
   * Whether the whole language is on. A function is first read without it, by the rules of module format 2, so that one
   * which those can compile always gets the same program.
   */
  isExtended = false;
  private steps = 0;
  private readonly trail: { readonly cell: Cell; readonly before: Value }[] = [];
  private readonly journal: (() => void)[] = [];

  constructor(modulus: bigint, site: ts.Node) {
    this.modulus = modulus;
    const counts = {
      depth: 0,
      operations: 0,
      residueOperations: 0,
      products: 0,
      loops: 0,
      arrays: 0,
      escapes: 0,
      indexedStores: 0,
    };
    this.now = {
      site,
      code: [],
      guard: undefined,
      calls: [],
      callSites: [],
      recursions: [],
      facts: undefined,
      overlay: undefined,
      ...counts,
    };
  }

  get atTopLevel(): boolean {
    return this.sealed === 0;
  }

  refuse(problem: string, hint: string): never {
    return refuse(this.now.site, problem, hint);
  }

  /** Comes before whatever module format 2 does not have. */
  needsExtended(): void {
    if (!this.isExtended) this.refuse("this is not part of module format 2.", "Generate the module again.");
  }

  /** Comes before whatever may only run where the source runs it. */
  needsBranch(): void {
    if (this.now.guard) throw new NeedsBranch();
  }

  /** Comes before what is right on fewer run-time numbers than constants. It is refused at first, so that loops are unrolled. */
  prefersConstants(): void {
    this.needsExtended();
    if (this.lessons.partial === "allowed") return;
    this.lessons.partial = "refused";
    this.refuse("this needs numbers that are known at build time.", "Compute it outside the function.");
  }

  refuel(): void {
    this.steps = 0;
  }

  /** The value, without an absence that the branches taken rule out. */
  known(value: Value): Value {
    if (is(value, "maybe")) {
      const isPresent = knownFlag(this.now.facts, value.present);
      if (isPresent === false && value.absent !== "either") return value.absent;
      return isPresent ? this.known(value.value) : value;
    }
    return is(value, "unknown") ? this.refuse(value.problem, value.hint) : value;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps <= LIMITS.steps) return;
    throw new InputError(
      `${placeOf(this.now.site)}: reading the formulas takes more than ${withCommas(LIMITS.steps)} steps.`,
      "Check that every loop ends. Compute large tables at the top level: if a library makes one on first use, call it once there.",
    );
  }

  /** Runs `action` one level further in, with `site` as the place that refusals and operations name. */
  nested<T>(site: ts.Node, action: () => T): T {
    const outer = this.now.site;
    this.now.site = site;
    this.spend(1);
    if (++this.now.depth > LIMITS.nesting) {
      this.refuse(`this is nested more than ${LIMITS.nesting} levels deep.`, "Split it into steps, or use a loop.");
    }
    const result = action();
    this.now.depth--;
    this.now.site = outer;
    return result;
  }

  /** Runs `action` with one part of the position replaced. */
  with<Part extends keyof Position, T>(part: Part, value: Position[Part], action: () => T): T {
    const outer = this.now[part];
    this.now[part] = value;
    const result = action();
    this.now[part] = outer;
    return result;
  }

  emit<T extends Step>(step: T): T {
    if (step.kind === "term") this.now.residueOperations++;
    if (step.kind === "loop") this.now.loops++;
    if (step.kind === "term" && (step.op === "mul" || step.op === "inv" || step.op === "pow")) this.now.products++;
    this.count();
    this.now.code.push(step);
    return step;
  }

  count(operations = 1): void {
    this.now.operations += operations;
    if (this.now.operations > LIMITS.operations) {
      throw new TooLarge(
        `${placeOf(this.now.site)}: the function has more than ${withCommas(LIMITS.operations)} operations once its calls are inlined.`,
        "Split it into several exported functions, or put the work that repeats in a loop.",
      );
    }
  }

  cell(value: Value, name?: string): Cell {
    return { value, born: this.clock++, name };
  }

  get(cell: Cell): Value {
    const { overlay } = this.now;
    return overlay?.has(cell) ? overlay.get(cell) : cell.value;
  }

  set(cell: Cell, value: Value): void {
    if (!this.atTopLevel) this.trail.push({ cell, before: cell.value });
    cell.value = value;
  }

  mark(): number {
    return this.trail.length;
  }

  changesSince(mark: number): Changes {
    this.spend((this.trail.length - mark) / 4);
    return new Map(this.trail.slice(mark).map(({ cell }) => [cell, cell.value]));
  }

  /** What each cell that has changed since the mark held then. */
  valuesAt(mark: number): Changes {
    this.spend((this.trail.length - mark) / 4);
    const values = new Map<Cell, Value>();
    for (const { cell, before } of this.trail.slice(mark)) if (!values.has(cell)) values.set(cell, before);
    return values;
  }

  undoTo(mark: number): void {
    for (const { cell, before } of this.trail.splice(mark).reverse()) cell.value = before;
  }

  /** For what outlives a path, but not an attempt that is given up. */
  onRollback(undo: () => void): void {
    this.journal.push(undo);
  }

  /** Gives a function that comes back to this place, and keeps the code and the changes that were made since. */
  bookmark(): () => void {
    const position = { ...this.now };
    return () => {
      this.now = { ...position, ...countsOf(this.now) };
    };
  }

  /** Gives a function that puts everything back as it is now. */
  checkpoint(): () => void {
    const [position, length, mark, entries] = [{ ...this.now }, this.now.code.length, this.mark(), this.journal.length];
    return () => {
      this.now = { ...position };
      this.now.code.length = length;
      this.undoTo(mark);
      for (const undo of this.journal.splice(entries).reverse()) undo();
    };
  }

  /** The result of `action`, or its refusal with nothing changed. */
  attempt<T>(action: () => T): T | Refusal {
    const rollBack = this.checkpoint();
    try {
      return action();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.spend(100);
      rollBack();
      return error;
    }
  }
}
