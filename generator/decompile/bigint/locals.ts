import { ts } from "ts-morph";
import type { Operand, Register } from "../../formula/steps.js";
import { Violation } from "../../proof/violation.js";
import { bigIntValue, int32Value } from "../formula/literals.js";
import { Locals } from "../formula/locals.js";
import { bare, identifierName, lineOf, notUnderstood } from "../syntax.js";

/** The `cell` of `cell[0]`. */
export function cellIn(expression: ts.Expression): ts.Expression | undefined {
  const node = bare(expression);
  return ts.isElementAccessExpression(node) && int32Value(node.argumentExpression) === 0 ? node.expression : undefined;
}

/** The locals of a formula on `bigint`: a residue is a variable, a literal, or the `[0]` of a register. */
export class BigintLocals extends Locals {
  override readonly byValue: boolean = true;
  /** The slots that live in variables. The registers that they started from are stale. */
  private readonly copied = new Set<number>();
  /** The names of registers, as opposed to those of values. */
  private readonly cells = new Set<string>();
  private temporaries = 0;

  /** A temporary that no other has the number of. */
  temporary(): Register {
    return { op: "temporary", temporary: this.temporaries++ };
  }

  protected override declareResidue(name: string, initializer: ts.Expression, constant: boolean): boolean {
    const cell = cellIn(initializer);
    const position = cell && this.positionOf(cell);
    if (!position && !ts.isBigIntLiteral(bare(initializer))) {
      const isCell = super.declareResidue(name, initializer, constant);
      if (isCell) this.cells.add(name);
      return isCell;
    }
    const operand = position ? this.inFrame(this.at(position), initializer) : this.temporary();
    if (operand.op === "slot") this.copied.add(operand.slot);
    this.residues.set(name, { operand, constant });
    return true;
  }

  override operand(expression: ts.Expression): Operand {
    const value = bigIntValue(expression);
    if (value !== undefined) return { op: "constant", value };
    const cell = cellIn(expression);
    const name = identifierName(cell ?? expression);
    if (name === undefined ? !cell : this.cells.has(name) !== (cell !== undefined))
      notUnderstood(expression, "this is no residue");
    return cell ? this.inFrame(super.operand(cell), expression) : super.operand(expression);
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
