import { at } from "../../../ir/at.js";
import {
  type Body,
  type Branch,
  type Call,
  type Column,
  type Effect,
  type Node,
  operandsOf,
  type Step,
} from "../graph.js";

/** The jumps to the end of one scope. They matter only if something live comes after one of them. */
interface Jumps {
  readonly kind: "jumps";
  readonly loops: number;
}

type Jump = Step & { kind: "break" };

export type Item = Node | Effect | Call | Branch | Jump | Jumps | Column;

/** What needs what, in the code of an exported function and in the functions that it calls. */
class Needs {
  readonly live = new Set<Item>();
  /** Each check of an index, with the loads and stores that make it themselves. */
  readonly checks = new Map<Node, Item[]>();
  private readonly keepsJumps: boolean;
  private readonly pending: Item[] = [];
  /** Besides its operands, a node needs the control flow round it, and an input needs what is moved to it. */
  private readonly needs = new Map<Item, Item[]>();
  /** An operand of a call is needed once both the call and the parameter are. */
  private readonly pairs = new Map<Item, { readonly other: Item; readonly operand: Node }[]>();
  private readonly bodies = new Set<Body>();
  private readonly scopes = new Map<object, Jumps>();
  private jumped: readonly Jumps[] = [];
  private loops = 0;

  constructor(keepsJumps: boolean) {
    this.keepsJumps = keepsJumps;
  }

  private add(item: Item, needed: readonly Item[]): void {
    listIn(this.needs, item).push(...needed);
  }

  visit(steps: readonly Step[], round: readonly Branch[]): void {
    for (const step of steps) {
      const control = this.jumped.length > 0 ? [...round, ...this.jumped] : round;
      if (step.kind === "edge") {
        this.visit(step.code, round);
        for (const { to, from } of step.moves) this.add(to, [from, ...control]);
      } else if (step.kind === "if") {
        this.add(step, [step.condition, ...control]);
        this.visit(step.ifTrue, [step]);
        this.visit(step.ifFalse, [step]);
      } else if (step.kind !== "call" && step.kind !== "break" && "label" in step) {
        if (step.kind === "loop" || this.keepsJumps) this.pending.push(...control);
        this.region(step, round);
      } else if (step.kind === "throw") {
        this.pending.push(...control);
      } else {
        this.add(step, control);
        if (step.kind === "break") this.jump(step);
        else if (step.kind === "call") this.call(step);
        else this.operation(step as Node | Effect);
      }
    }
  }

  private region({ kind, label, body }: Step & { kind: "loop" | "scope" }, round: readonly Branch[]): void {
    const jumps: Jumps = { kind: "jumps", loops: this.loops };
    if (kind === "loop") this.loops++;
    else if (!this.keepsJumps) this.scopes.set(label, jumps);
    this.visit(body, round);
    this.loops = jumps.loops;
    this.jumped = this.jumped.filter((other) => other !== jumps);
  }

  /** One that leaves a loop is always needed. */
  private jump(step: Jump): void {
    const jumps = this.scopes.get(step.label);
    if (!jumps || jumps.loops < this.loops) this.pending.push(step);
    if (!jumps) return;
    this.add(jumps, [step]);
    if (!this.jumped.includes(jumps)) this.jumped = [...this.jumped, jumps];
  }

  private call(step: Call): void {
    const { body, operands, results } = step;
    if (!body.isHarmless) this.pending.push(step);
    for (const [index, result] of results.entries()) this.add(result, [step, at(body.results, index)]);
    for (const [index, operand] of operands.entries()) {
      const parameter = at(body.parameters, index);
      listIn(this.pairs, step).push({ other: parameter, operand });
      listIn(this.pairs, parameter).push({ other: step, operand });
    }
    if (this.bodies.has(body)) return;
    this.bodies.add(body);
    const { jumped } = this;
    this.jumped = [];
    this.visit(body.code, []);
    this.jumped = jumped;
  }

  private operation(step: Node | Effect): void {
    const { column, check } = step.op === "apply" ? step : {};
    if (check) listIn(this.checks, check).push(step);
    if (column) this.add(step.kind === "effect" ? column : step, [step.kind === "effect" ? step : column]);
    else if (step.kind === "effect" || (step.kind !== "term" && step.throws)) this.pending.push(step);
  }

  spread(roots: readonly Item[]): void {
    const { pending, live } = this;
    for (const root of roots) pending.push(root);
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (live.has(next)) continue;
      live.add(next);
      for (const needed of this.needs.get(next) ?? []) pending.push(needed);
      for (const { other, operand } of this.pairs.get(next) ?? []) if (live.has(other)) pending.push(operand);
      if ("op" in next) for (const operand of operandsOf(next)) pending.push(operand);
    }
  }
}

function listIn<Key, T>(lists: Map<Key, T[]>, key: Key): T[] {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list;
}

/** What the roots need, with every loop and all that can throw. Module format 2 also keeps every jump. */
export function findLive(code: readonly Step[], roots: readonly Item[], keepsJumps: boolean): Set<Item> {
  const needs = new Needs(keepsJumps);
  needs.visit(code, []);
  needs.spread(roots);
  for (const [check, accesses] of [...needs.checks].reverse()) {
    if (!accesses.some((access) => needs.live.has(access))) needs.spread([check]);
  }
  return needs.live;
}
