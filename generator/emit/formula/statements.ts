/** Primitives, calls and throws, for limbs and for `bigint` alike. */
import type { Place, Statement, Thrown } from "../../formula/program.js";
import { at } from "../../ir/at.js";
import { argumentOrder, partNames, returnedBy, SPELLINGS } from "../../layout/formula-spelling.js";
import { LINE_WIDTH, wrapWords } from "../../text/format.js";
import { placeLiteral, stringLiteral } from "./literals.js";
import type { Scope } from "./scope.js";

export function printInvocation(callee: string, args: readonly string[]): string {
  return wrapWords(`${callee}(${args.join(", ")});`.split(" "), LINE_WIDTH - 12).join("\n  ");
}

export function printApply(statement: Extract<Statement, { kind: "apply" }>, scope: Scope): string {
  const { primitive, operands, results, origin } = statement;
  const text = SPELLINGS[primitive].replace(/\$(at|\d)/g, (_, part: string) =>
    part === "at" ? placeLiteral(origin) : scope.atom(at(operands, Number(part))),
  );
  const [result] = results;
  if (!result) return `${text};`;
  const target = scope.target(result);
  return result.op === "slot" && !scope.byValue ? `${text.replace("(", `(${target}, `)};` : `${target} = ${text};`;
}

export function printCall(
  { routine, operands, results }: Extract<Statement, { kind: "call" }>,
  scope: Scope,
): string[] {
  const args = argumentOrder(results, operands, scope.byValue).map((atom) => scope.atom(atom));
  return [
    printInvocation(partNames(routine).steps, args),
    ...returnedBy(routine, scope.byValue).map(
      ({ position, array, index }) => `${scope.target(at<Place>(results, position))} = ${array}[${index}]!;`,
    ),
  ];
}

export function printThrow({ type, name, message }: Thrown): string {
  return name === type
    ? `throw new ${type}(${stringLiteral(message)});`
    : `throwError(${type}, ${stringLiteral(name)}, ${stringLiteral(message)});`;
}
