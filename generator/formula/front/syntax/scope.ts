import { ts } from "ts-morph";
import { didYouMean } from "../../../common/suggest.js";
import { isFilling } from "../caches.js";
import { globalNamed } from "../library/intrinsics.js";
import type { Machine } from "../machine.js";
import { changesTopLevel } from "../values/heap.js";
import { type Cell, giveName, unknown, type Value } from "../values/value.js";
import type { Frame } from "./frames.js";

export const UNSET = unknown("this is used before its declaration has run.", "Declare it earlier.");

export interface Binding {
  readonly cell: Cell;
  readonly isConstant: boolean;
}

/** The names that a declaration or a parameter binds. */
export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

export class Scope {
  readonly machine: Machine;
  readonly bindings = new Map<string, Binding>();
  /** Where it holds the parameters of a function that is no arrow. */
  frame: Frame | undefined;
  private readonly outer: Scope | undefined;
  /** For the outermost scope of a function that the top level left behind. */
  private readonly saved: ((name: string) => Binding | undefined) | undefined;

  constructor(machine: Machine, outer?: Scope, saved?: (name: string) => Binding | undefined) {
    this.machine = machine;
    this.outer = outer;
    this.saved = saved;
  }

  inner(): Scope {
    return new Scope(this.machine, this);
  }

  bind(name: string, binding: Binding): void {
    if (this.bindings.has(name)) this.machine.refuse(`\`${name}\` is declared twice.`, "Rename one of them.");
    this.machine.spend(1);
    this.bindings.set(name, binding);
  }

  declare(name: string, isConstant: boolean, value: Value): void {
    this.bind(name, { cell: this.machine.cell(value, name), isConstant });
  }

  /** The frame that `this`, `super` and `new.target` belong to here. */
  nearestFrame(): Frame {
    const saved = this.frame ? undefined : this.saved?.("this");
    const frame = this.frame ?? (saved ? { self: saved.cell } : this.outer?.nearestFrame());
    return frame ?? this.machine.refuse("this belongs to no call of a method or a constructor.", "Move it into one.");
  }

  lookUp(name: string): Binding | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.outer) {
      // The whole language has built-ins of its own, in place of those of the outermost scope.
      const isOutermost = !scope.outer && this.machine.isExtended;
      const binding = isOutermost ? (scope.saved?.(name) ?? globalNamed(name)) : scope.bindings.get(name);
      if (binding) return binding;
    }
    return undefined;
  }

  find(name: string): Binding {
    const binding = this.lookUp(name);
    if (binding) return binding;
    const chain: Scope[] = [];
    for (let scope: Scope | undefined = this; scope; scope = scope.outer) chain.push(scope);
    const names = chain.flatMap(({ bindings }) => [...bindings.keys()]);
    this.machine.spend(names.length);
    return this.machine.refuse(
      `\`${name}\` is not declared, or is not part of the formula language.`,
      ["mod", "inv", "pow"].includes(name)
        ? `Import it: import { ${name} } from "limbsmith/formula".`
        : (didYouMean(name, names) ?? "Declare or import it, or use it outside the formula."),
    );
  }

  read(name: string): Value {
    return this.machine.known(this.find(name).cell.value);
  }

  initialise(name: string, value: Value): void {
    giveName(value, name);
    this.machine.set(this.find(name).cell, value);
  }

  assign(name: string, value: Value): void {
    const { cell, isConstant } = this.find(name);
    if (isConstant) this.machine.refuse(`\`${name}\` is a constant, and is assigned here.`, "Declare it with `let`.");
    if (cell.born < this.machine.sealed && !isFilling(this.machine)) {
      const { problem, hint } = changesTopLevel(name);
      this.machine.refuse(problem, hint);
    }
    if (cell.value === UNSET) this.machine.known(UNSET);
    this.initialise(name, value);
  }
}
