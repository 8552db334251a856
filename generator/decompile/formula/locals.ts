import { ts } from "ts-morph";
import type { Sort } from "../../formula/primitives.js";
import type { Atom, Place, Stored } from "../../formula/program.js";
import { inputsOf, type Ports } from "../../formula/shapes.js";
import type { Operand, Register } from "../../formula/steps.js";
import { argumentOrder, type Callable, isRoutine, partNames, placeKey } from "../../layout/formula-spelling.js";
import type { ModuleText } from "../module-text.js";
import { bare, identifierName, isConst, notUnderstood } from "../syntax.js";
import type { Descriptor } from "./descriptor.js";
import { bigIntValue, indexInto, int32Value, integerOf, itemsOf } from "./literals.js";

export const SORTS = { slot: "residue", variable: "integer", exact: "exact" } as const;

type Numbered = Exclude<Place, { op: "slot" }>;

/** The locals of the function of a formula or a routine. */
export class Locals {
  /** Whether residues are `bigint`s, and not arrays of limbs. */
  readonly byValue: boolean = false;
  /** What each name of a residue stands for, and whether it may be written. */
  protected readonly residues = new Map<string, { operand: Operand; constant: boolean }>();
  private readonly numbers = new Map<string, { place: Numbered; constant: boolean }>();
  private readonly arrays = new Map<string, number>();
  private readonly tables = new Map<string, readonly Stored[]>();
  private readonly inputs: Ports | undefined;
  /** The places that are arguments of the function. */
  private readonly passed = new Set<string>();
  /** The exacts and variables that have no declaration yet, with the next one last. */
  private undeclared: Numbered[] = [];

  /** @param frame the name of the array of registers and constants, if there is one */
  constructor(
    private readonly text: ModuleText,
    readonly unit: Callable,
    private readonly descriptor: Descriptor,
    protected readonly frame: string | undefined,
  ) {
    this.inputs = isRoutine(unit) ? undefined : inputsOf(unit);
  }

  isTaken(name: string): boolean {
    const local = [this.residues, this.arrays, this.numbers].some((names) => names.has(name));
    return local || name === this.frame || this.text.wouldHide(name);
  }

  /** A routine may not write its parameters: they are its caller's, and two of them may be one. */
  declareParameters(names: readonly string[], declaration: ts.Node): void {
    const { unit } = this;
    const places = isRoutine(unit) ? argumentOrder(unit.results, unit.parameters, this.byValue) : [];
    if (names.length !== places.length) notUnderstood(declaration, "these are not the parameters of the program");
    for (const [index, place] of places.entries()) {
      const [name = "", constant] = [names[index], index >= places.length - unit.parameters.length];
      if (this.isTaken(name) || this.passed.has(placeKey(place))) notUnderstood(declaration, "this hides another name");
      this.passed.add(placeKey(place));
      if (place.op === "slot") this.residues.set(name, { operand: place, constant });
      else this.numbers.set(name, { place, constant });
    }
    const exacts = unit.exacts.map((_, exact): Numbered => ({ op: "exact", exact }));
    const variables = unit.variables.map((_, variable): Numbered => ({ op: "variable", variable }));
    this.undeclared = [...exacts, ...variables].filter((place) => !this.passed.has(placeKey(place))).reverse();
  }

  /** The exacts come first. Then each declaration is a residue, a byte array, or the next variable. */
  declare(statement: ts.VariableStatement): void {
    for (const declaration of statement.declarationList.declarations) {
      const { name, initializer } = declaration;
      if (!ts.isIdentifier(name) || !initializer || statement.modifiers) notUnderstood(declaration);
      if (this.isTaken(name.text)) notUnderstood(declaration, "this hides another name");
      const [array, constant] = [indexInto(initializer, "FORMULA_ARRAYS"), isConst(statement)];
      if (this.undeclared.at(-1)?.op !== "exact" && this.declareResidue(name.text, initializer, constant)) continue;
      if (array) this.arrays.set(name.text, integerOf(array));
      else {
        const place = this.undeclared.pop();
        if (!place || !this.startsRightly(place, initializer))
          notUnderstood(declaration, "this is not how the variable starts");
        this.numbers.set(name.text, { place, constant });
      }
    }
  }

  /** Whether the declaration is that of a residue. */
  protected declareResidue(name: string, initializer: ts.Expression, _constant: boolean): boolean {
    const position = indexInto(initializer, this.frame ?? "");
    if (position) this.residues.set(name, { operand: this.at(position), constant: false });
    return position !== undefined;
  }

  /** A variable or an exact starts as its argument, or as 0. */
  private startsRightly(place: Numbered, initializer: ts.Expression): boolean {
    const [ports, array, index] =
      place.op === "exact"
        ? [this.inputs?.exacts, "FORMULA_EXACTS", place.exact]
        : [this.inputs?.variables, "FORMULA_INTEGERS", place.variable];
    if (!ports?.includes(index))
      return place.op === "exact" ? bigIntValue(initializer) === 0n : int32Value(initializer) === 0;
    const entry = indexInto(initializer, array);
    return entry !== undefined && int32Value(entry) === index;
  }

  /** The sort of a place. What is not the name of a variable or an exact can only be a residue. */
  sortOf(expression: ts.Expression): Sort {
    return SORTS[this.numbers.get(identifierName(expression) ?? "")?.place.op ?? "slot"];
  }

  /** An operand of a primitive or a routine. */
  atom(expression: ts.Expression, sort: Sort): Atom {
    if (sort === "residue") {
      const operand = this.operand(expression);
      return operand.op === "slot" || operand.op === "constant"
        ? operand
        : notUnderstood(expression, "this is no slot");
    }
    const [literal, value] = [int32Value(expression), bigIntValue(expression)];
    if (sort === "integer" && literal !== undefined) return { op: "literal", value: literal };
    return sort === "exact" && value !== undefined ? { op: "bigint", value } : this.numbered(expression, sort, false);
  }

  /** Where a primitive or a routine puts a result. */
  place(expression: ts.Expression, sort: Sort): Place {
    if (sort !== "residue") return this.numbered(expression, sort, true);
    const register = this.register(expression);
    return register.op === "slot" ? register : notUnderstood(expression, "this is no slot");
  }

  variable(expression: ts.Expression, assigned = false): number {
    return (this.numbered(expression, "integer", assigned) as Extract<Place, { op: "variable" }>).variable;
  }

  private numbered(expression: ts.Expression, sort: Sort, assigned: boolean): Numbered {
    const found = this.numbers.get(identifierName(expression) ?? "");
    return found && SORTS[found.place.op] === sort && !(assigned && found.constant)
      ? found.place
      : notUnderstood(expression, `this is no ${sort} variable`);
  }

  register(expression: ts.Expression): Register {
    const operand = this.operand(expression);
    const constant = this.residues.get(identifierName(expression) ?? "")?.constant;
    return !constant && (operand.op === "slot" || operand.op === "temporary")
      ? operand
      : notUnderstood(expression, "this may not be written");
  }

  operand(expression: ts.Expression): Operand {
    const named = this.residues.get(identifierName(expression) ?? "");
    if (named) return named.operand;
    const entry = bare(indexInto(expression, this.frame ?? "") ?? notUnderstood(expression, "this is no register"));
    if (!ts.isElementAccessExpression(entry)) notUnderstood(expression, "this is no register");
    const name = identifierName(entry.expression) ?? "";
    if (!this.tables.has(name)) {
      const entries = this.table(entry.expression).map((item) => {
        const found = this.at(item);
        return found.op === "temporary" ? notUnderstood(item, "a table may not hold a temporary") : found;
      });
      this.tables.set(name, entries);
    }
    return { op: "pick", entries: this.tables.get(name) ?? [], index: this.variable(entry.argumentExpression) };
  }

  array(expression: ts.Expression): number {
    return this.arrays.get(identifierName(expression) ?? "") ?? notUnderstood(expression, "this is no byte array");
  }

  table(expression: ts.Expression): readonly ts.Expression[] {
    const name = identifierName(expression) ?? "";
    const own = name.startsWith(partNames(this.unit).tables) ? this.text.initializerOf(name) : undefined;
    return itemsOf(own ?? notUnderstood(expression, "this is no table of the formula"));
  }

  /** What is at a position of the frame. */
  protected at(expression: ts.Expression): Register | Stored {
    const [position, slots] = [integerOf(expression), this.unit.slots.length];
    const { registers, constants } = this.descriptor;
    if (this.passed.has(placeKey({ op: "slot", slot: position }))) notUnderstood(expression, "this is an argument");
    if (position >= 0 && position < slots) return { op: "slot", slot: position };
    if (position >= slots && position < registers) return { op: "temporary", temporary: position - slots };
    return {
      op: "constant",
      value: constants[position - registers] ?? notUnderstood(expression, "this is out of range"),
    };
  }
}
