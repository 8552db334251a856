import { ts } from "ts-morph";
import { indent } from "../../text/format.js";
import { render, type TemplateData } from "../../text/templates.js";
import { declarationsIn } from "./borrow.js";

function bodyOf(statement: ts.Statement | undefined): ts.Block | undefined {
  return statement && ts.isFunctionDeclaration(statement) ? statement.body : undefined;
}

/** A function's body on lanes, as the first statement of its body on `bigint`. */
function branchToLanes(body: ts.Block): string {
  const returns = body.statements.slice(-1).some(ts.isReturnStatement);
  const lines = body
    .getText()
    .slice(1, -1)
    .replace(/^\n|\s+$/g, "");
  return `\n${indent(`if (vectorsAreOnLanes()) {\n${lines}${returns ? "" : "\n  return;"}\n}`)}`;
}

/**
 * The vectors of a module on `bigint`. With lanes they are stored in one of two ways, as the engine allows. So a function
 * that the templates for lanes have too, with the same parameters, gets both bodies. The rest of those templates follows.
 */
export function printBigintVectors(data: TemplateData, hasLanes: boolean): string {
  const text = render("bigint/vectors/module", data).trimEnd();
  if (!hasLanes) return text;
  const onLanes = declarationsIn(render("vectors/module", { ...data, formulasOnVectors: "" }));
  const statements = [...declarationsIn(text)].map(([name, statement]) => {
    const [own, other] = [bodyOf(statement), bodyOf(onLanes.get(name))];
    onLanes.delete(name);
    if (!own || !other || own.getText() === other.getText()) return statement.getFullText();
    const opening = own.getStart() + 1;
    return text.slice(statement.pos, opening) + branchToLanes(other) + text.slice(opening, statement.end);
  });
  const rest = [...onLanes.values()].map((statement) => statement.getFullText().replace(/^\s*\/\/ ── .*/, ""));
  return [...statements, ...rest].join("");
}
