/**
 * A loop that stays rolled turns the constants that it changes into 32-bit integers, where the source has doubles. This
 * runs the part of the code that needs no argument, to find one that does not fit.
 */
import type { ts } from "ts-morph";
import { onNumbers } from "../../operators.js";
import { type Int, type Node, type Step, stepsIn } from "../graph.js";
import { isInt32 } from "../values/integers.js";

/** What one loop may take, in all of its runs. It is passed over from then on. */
const MAX_STEPS = 40_000;

export interface Overflow {
  readonly site: ts.Node;
  /** The loops that it is in, or else those before it. */
  readonly loops: readonly ts.Node[];
  /** Whether every call that gets so far has it. */
  readonly isCertain: boolean;
}

class Trial {
  found: Overflow | undefined;
  private readonly values = new Map<Node, number | undefined>();
  private readonly open: ts.Node[] = [];
  private readonly done = new Set<ts.Node>();
  private steps = 0;
  private readonly spent = new Map<Step, number>();
  /** The loops and scopes that a run-time value may have ended already. */
  private readonly doubts = new Set<object>();

  private of(node: Node): number | undefined {
    return node.op === "literal" ? node.value : this.values.get(node);
  }

  private compute(node: Int): number | undefined {
    if (node.op === "within") return this.of(node.index);
    if (node.op === "entry") return node.entries[this.of(node.index) ?? -1];
    if (node.op !== "binary") return undefined;
    const [a, b] = [this.of(node.left), this.of(node.right)];
    const value = a === undefined || b === undefined ? undefined : onNumbers(node.operator, a, b);
    if (value === undefined || isInt32(value)) return value;
    const loops = this.open.length > 0 ? [...this.open] : [...this.done];
    if (Number.isFinite(value)) this.found ??= { site: node.site, loops, isCertain: this.doubts.size === 0 };
    return undefined;
  }

  /** Passes over code that may or may not run. */
  private forget(steps: readonly Step[]): void {
    const labels = new Set<object>();
    for (const step of stepsIn(steps)) {
      this.steps++;
      if (step.kind === "int") this.values.delete(step);
      else if (step.kind === "edge") for (const { to } of step.moves) this.values.delete(to);
      else if (step.kind === "loop" || step.kind === "scope") labels.add(step.label);
      else if (step.kind === "break" && !labels.has(step.label)) this.doubts.add(step.label);
    }
  }

  private region(step: Step & { kind: "loop" | "scope" }): object | undefined {
    let broken = step.kind === "scope" ? this.run(step.body) : undefined;
    if (step.kind === "loop") {
      const start = this.steps - (this.spent.get(step) ?? 0);
      this.open.push(step.site);
      while (!broken && this.steps - start < MAX_STEPS) broken = this.run(step.body);
      this.done.add(this.open.pop() ?? step.site);
      this.spent.set(step, this.steps - start);
    }
    if (this.found) return this;
    const isDoubtful = this.doubts.delete(step.label) || (step.kind === "loop" && !broken);
    if (isDoubtful) this.forget([step]);
    return isDoubtful || broken === step.label ? undefined : broken;
  }

  /** Gives the label of the `break` that ended the steps. It gives the trial itself to stop. */
  run(steps: readonly Step[]): object | undefined {
    for (const step of steps) {
      let broken: object | undefined;
      this.steps++;
      if (this.found || step.kind === "throw") return this;
      if (step.kind === "int") this.values.set(step, this.compute(step));
      else if (step.kind === "break") broken = step.label;
      else if (step.kind === "loop" || step.kind === "scope") broken = this.region(step);
      else if (step.kind === "edge") {
        broken = this.run(step.code);
        const moved = step.moves.flatMap(({ to, from }) => (to.kind === "int" ? [[to, this.of(from)] as const] : []));
        for (const [to, value] of moved) this.values.set(to, value);
      } else if (step.kind === "if") {
        const condition = this.of(step.condition);
        if (condition === undefined) this.forget([step]);
        else broken = this.run(condition ? step.ifTrue : step.ifFalse);
      }
      if (broken) return broken;
    }
    return undefined;
  }
}

export function findOverflow(code: readonly Step[]): Overflow | undefined {
  if (![...stepsIn(code)].some(({ kind }) => kind === "loop" || kind === "call")) return undefined;
  const trial = new Trial();
  trial.run(code);
  const inRoutines = new Set(
    [...stepsIn(code)].flatMap((step) => (step.kind === "call" && !step.body.isHarmless ? step.body : [])),
  );
  return trial.found ?? [...inRoutines].map((body) => findOverflow(body.code)).find(Boolean);
}
