import { ts } from "ts-morph";
import { didYouMean } from "../../../common/suggest.js";
import type { Machine } from "../machine.js";
import { TOP_LEVEL } from "../values/heap.js";
import { type Cell, giveName, unknown, type Value } from "../values/value.js";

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
  private readonly outer: Scope | undefined;

  constructor(machine: Machine, outer?: Scope) {
    this.machine = machine;
    this.outer = outer;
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

  find(name: string): Binding {
    const chain: Scope[] = [];
    for (let scope: Scope | undefined = this; scope; scope = scope.outer) {
      const binding = scope.bindings.get(name);
      if (binding) return binding;
      chain.push(scope);
    }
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
    if (cell.born < this.machine.sealed)
      this.machine.refuse(TOP_LEVEL.problem, "Declare the variable inside the function.");
    if (cell.value === UNSET) this.machine.known(UNSET);
    this.initialise(name, value);
  }
}
