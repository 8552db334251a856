import { ts } from "ts-morph";
import { contextFunctions } from "./context.js";
import type { ModuleText } from "./module-text.js";
import { notUnderstood, parameterNames, spell } from "./syntax.js";

/** The declarations of `mulSmall`: an export, or a method that every context has. */
export function mulSmallIn(text: ModuleText): ts.Declaration[] {
  const methods = contextFunctions(text).filter(({ name }) => name?.text === "mulSmall");
  const exported = text.declarationOf("mulSmall");
  return exported ? [exported, ...methods] : methods;
}

function onlyStatementOf(statement: ts.Statement | undefined): ts.Statement | undefined {
  if (!statement || !ts.isBlock(statement)) return statement;
  return statement.statements.length === 1 ? statement.statements[0] : undefined;
}

/** Checks that `mulSmall` calls its kernel, and nothing else, for exactly the k that the kernel is proved for. */
export function checkMulSmall(text: ModuleText): void {
  const problem = "this does not just pass a small k on to mulSmallUnchecked";
  for (const declaration of mulSmallIn(text)) {
    if (!ts.isFunctionDeclaration(declaration)) notUnderstood(declaration, problem);
    const parameters = parameterNames(declaration);
    const choice = onlyStatementOf(declaration.body);
    if (!choice || !ts.isIfStatement(choice)) notUnderstood(declaration, problem);
    const call = onlyStatementOf(choice.thenStatement);
    const forwards =
      spell(choice.expression, parameters) === "(Number.isInteger($2) && (Math.abs($2) <= MAX_SMALL))" &&
      call !== undefined &&
      ts.isExpressionStatement(call) &&
      spell(call.expression, parameters) === "mulSmallUnchecked($0, $1, $2)";
    if (!forwards) notUnderstood(choice, problem);
  }
}
