import { ts } from "ts-morph";
import type { Formula, Integer, IntegerOperator, Stored } from "../../formula/program.js";
import { inputsOf } from "../../formula/shapes.js";
import type { Operand, Register } from "../../formula/steps.js";
import { type ModuleText, RESERVED } from "../module-text.js";
import { bare, identifierName, isConst, isPlainCall, notUnderstood, spell } from "../syntax.js";
import type { Descriptor } from "./descriptor.js";
import { indexInto, int32Value, integerOf, itemsOf } from "./literals.js";

const BITWISE: readonly string[] = ["&", "|", "^", "<<", ">>"];
const CHECKED: readonly string[] = ["+", "-", "*", "%", ">>>"];
const CALLED: Readonly<Record<string, IntegerOperator>> = {
  isBelow: "<",
  isAtMost: "<=",
  isEqual: "===",
  isUnequal: "!==",
};
const DIVISIONS: Readonly<Record<string, IntegerOperator>> = { "Math.floor": "floorDiv", "Math.trunc": "truncDiv" };

/** The locals of a formula's function, and the expressions that can be made of them. */
export class Locals {
  readonly integerTables: number[][] = [];
  private readonly residues = new Map<string, Register | Stored>();
  private readonly arrays = new Map<string, number>();
  private readonly variables = new Map<string, { variable: number; constant: boolean }>();
  private readonly tables = new Map<string, readonly Stored[]>();

  /** @param frame the parameter that holds the registers and constants, if there is one */
  constructor(
    private readonly text: ModuleText,
    private readonly formula: Formula,
    private readonly descriptor: Descriptor,
    protected readonly frame: string | undefined,
  ) {}

  isTaken(name: string): boolean {
    const local = [this.residues, this.arrays, this.variables].some((names) => names.has(name));
    return local || name === this.frame || RESERVED.includes(name) || this.text.declarationOf(name) !== undefined;
  }

  /** A name for a register or for a byte array, or the next integer variable, which starts as its argument or as 0. */
  declare(statement: ts.VariableStatement): void {
    for (const declaration of statement.declarationList.declarations) {
      const { name, initializer } = declaration;
      if (!ts.isIdentifier(name) || !initializer || statement.modifiers) notUnderstood(declaration);
      if (this.isTaken(name.text)) notUnderstood(declaration, "this hides another name");
      const [register, array] = [indexInto(initializer, this.frame ?? ""), indexInto(initializer, "FORMULA_ARRAYS")];
      if (register) this.residues.set(name.text, this.at(register));
      else if (array) this.arrays.set(name.text, integerOf(array));
      else {
        const variable = this.variables.size;
        const argument = inputsOf(this.formula).variables.includes(variable);
        const start = argument ? indexInto(initializer, "FORMULA_INTEGERS") : initializer;
        if (!start || int32Value(start) !== (argument ? variable : 0))
          notUnderstood(declaration, "this is not how the variable starts");
        this.variables.set(name.text, { variable, constant: isConst(statement) });
      }
    }
  }

  variable(expression: ts.Expression, assigned = false): number {
    const found = this.variables.get(identifierName(expression) ?? "");
    return found && !(assigned && found.constant)
      ? found.variable
      : notUnderstood(expression, "this is no integer variable");
  }

  register(expression: ts.Expression): Register {
    const operand = this.operand(expression);
    return operand.op === "slot" || operand.op === "temporary"
      ? operand
      : notUnderstood(expression, "this may not be written");
  }

  operand(expression: ts.Expression): Operand {
    const named = this.residues.get(identifierName(expression) ?? "");
    if (named) return named;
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

  condition(expression: ts.Expression): Integer {
    return this.binary(bare(expression), ["<", "<="]) ?? this.integer(expression);
  }

  integer(expression: ts.Expression): Integer {
    const node = bare(expression);
    const value = int32Value(node);
    if (value !== undefined) return { op: "literal", value };
    if (ts.isIdentifier(node)) return { op: "variable", variable: this.variable(node) };
    if (ts.isPropertyAccessExpression(node) && node.name.text === "length")
      return { op: "length", array: this.array(node.expression) };
    if (ts.isElementAccessExpression(node)) {
      const table = this.integerTables.push(this.table(node.expression).map(integerOf)) - 1;
      return { op: "entry", table, index: this.integer(node.argumentExpression) };
    }
    return (
      (isPlainCall(node) ? this.call(node) : this.binary(node, BITWISE)) ??
      notUnderstood(node, "this is not checked integer arithmetic")
    );
  }

  private call({ expression, arguments: [first, second, third] }: ts.CallExpression): Integer | undefined {
    const name = identifierName(expression) ?? "";
    if (!first || third) return undefined;
    if (!second) return name === "int32" ? this.checked(bare(first)) : undefined;
    if (name === "within") return { op: "within", index: this.integer(first), length: integerOf(second) };
    if (name === "byteAt") return { op: "byte", array: this.array(first), index: this.integer(second) };
    const operator = Object.hasOwn(CALLED, name) ? CALLED[name] : undefined;
    return operator && { op: "binary", operator, left: this.integer(first), right: this.integer(second) };
  }

  private checked(node: ts.Expression): Integer | undefined {
    if (!isPlainCall(node)) return this.binary(node, CHECKED);
    const [name, [quotient, extra]] = [spell(node.expression), node.arguments];
    const division =
      quotient && !extra && Object.hasOwn(DIVISIONS, name) ? this.binary(bare(quotient), ["/"]) : undefined;
    return division && { ...division, operator: DIVISIONS[name] as IntegerOperator };
  }

  private binary(node: ts.Expression, operators: readonly string[]): Extract<Integer, { op: "binary" }> | undefined {
    if (!ts.isBinaryExpression(node) || !operators.includes(node.operatorToken.getText())) return undefined;
    const operator = node.operatorToken.getText() as IntegerOperator;
    return { op: "binary", operator, left: this.integer(node.left), right: this.integer(node.right) };
  }

  private array(expression: ts.Expression): number {
    return this.arrays.get(identifierName(expression) ?? "") ?? notUnderstood(expression, "this is no byte array");
  }

  private table(expression: ts.Expression): readonly ts.Expression[] {
    const name = identifierName(expression) ?? "";
    const own = name.startsWith(`${this.formula.name}$table$`) ? this.text.initializerOf(name) : undefined;
    return itemsOf(own ?? notUnderstood(expression, "this is no table of the formula"));
  }

  /** What is at a position of the frame. */
  protected at(expression: ts.Expression): Register | Stored {
    const [position, slots] = [integerOf(expression), this.formula.slots.length];
    const { registers, constants } = this.descriptor;
    if (position >= 0 && position < slots) return { op: "slot", slot: position };
    if (position >= slots && position < registers) return { op: "temporary", temporary: position - slots };
    return {
      op: "constant",
      value: constants[position - registers] ?? notUnderstood(expression, "this is out of range"),
    };
  }
}
