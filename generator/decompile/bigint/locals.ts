import { ts } from "ts-morph";
import type { Operand, Register } from "../../formula/steps.js";
import { Violation } from "../../proof/violation.js";
import { int32Value } from "../formula/literals.js";
import { Locals } from "../formula/locals.js";
import { bare, identifierName, isConst, lineOf, notUnderstood } from "../syntax.js";

/** The `cell` of `cell[0]`. */
export function cellIn(expression: ts.Expression): ts.Expression | undefined {
  const node = bare(expression);
  return ts.isElementAccessExpression(node) && int32Value(node.argumentExpression) === 0 ? node.expression : undefined;
}

/** The locals of a formula on `bigint`: a residue is a variable, a literal, or the `[0]` of a register. */
export class BigintLocals extends Locals {
  /** The slots that live in variables. The registers that they started from are stale. */
  readonly copied: Set<number> = new Set();
  private readonly values = new Map<string, { operand: Operand; constant: boolean }>();
  private temporaries = 0;

  override isTaken(name: string): boolean {
    return this.values.has(name) || super.isTaken(name);
  }

  /** A temporary that no other has the number of. */
  temporary(): Register {
    return { op: "temporary", temporary: this.temporaries++ };
  }

  override declare(statement: ts.VariableStatement): void {
    const [declaration, extra] = statement.declarationList.declarations;
    if (!declaration?.initializer || extra || statement.modifiers) notUnderstood(statement, "this is not one variable");
    const initializer = bare(declaration.initializer);
    const cell = cellIn(initializer);
    const position = cell && this.positionOf(cell);
    if (!position && !ts.isBigIntLiteral(initializer)) {
      super.declare(statement);
      return;
    }
    if (!ts.isIdentifier(declaration.name) || this.isTaken(declaration.name.text))
      notUnderstood(declaration, "this hides another name");
    const operand = position ? this.inFrame(this.at(position), declaration) : this.temporary();
    if (operand.op === "slot") this.copied.add(operand.slot);
    this.values.set(declaration.name.text, { operand, constant: isConst(statement) });
  }

  isResidue(expression: ts.Expression): boolean {
    return this.values.has(identifierName(expression) ?? "") || cellIn(expression) !== undefined;
  }

  override operand(expression: ts.Expression): Operand {
    const node = bare(expression);
    if (ts.isBigIntLiteral(node)) return { op: "constant", value: BigInt(node.text.slice(0, -1)) };
    const value = this.values.get(identifierName(node) ?? "");
    return (
      value?.operand ?? this.inFrame(super.operand(cellIn(node) ?? notUnderstood(node, "this is no residue")), node)
    );
  }

  override register(expression: ts.Expression): Register {
    if (this.values.get(identifierName(expression) ?? "")?.constant)
      notUnderstood(expression, "this may not be written");
    return super.register(expression);
  }

  /** The k of `r[k]`, for a literal k. */
  positionOf(expression: ts.Expression): ts.Expression | undefined {
    const node = bare(expression);
    const isPlace =
      ts.isElementAccessExpression(node) &&
      this.frame !== undefined &&
      identifierName(node.expression) === this.frame &&
      int32Value(node.argumentExpression) !== undefined;
    return isPlace ? node.argumentExpression : undefined;
  }

  /** What is read from the frame, which has to be up to date there. */
  private inFrame(operand: Operand, node: ts.Node): Operand {
    const entries = operand.op === "pick" ? operand.entries : [operand];
    if (entries.some((entry) => entry.op === "temporary" || (entry.op === "slot" && this.copied.has(entry.slot))))
      throw new Violation("shape", "a residue is kept in two places", lineOf(node));
    return operand;
  }
}
