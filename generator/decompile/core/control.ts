import { PRIMITIVES, type Primitive, type Signature, type Sort } from "../../formula/primitives.js";
import {
  ERROR_TYPES,
  type Integer,
  type Origin,
  type Place,
  type Statement,
  type Thrown,
} from "../../formula/program.js";
import { type CoreScope, sortOf } from "./core-scope.js";
import { type Cursor, originIn } from "./cursor.js";
import { readBlock } from "./residues.js";

const INFIX = ["+", "-", "*", "%", "&", "|", "^", "<<", ">>", ">>>", "<", "<=", "===", "!=="] as const;

/** An index, with the place in the source that a comment after it gives, or else that of its statement. */
function readIndex(scope: CoreScope, statement: Origin): { index: Integer; origin?: Origin } {
  const { cursor } = scope;
  const index = readInteger(scope, statement);
  const origin = cursor.peek().startsWith("/*") ? originIn(cursor.next().slice(2, -2), statement) : statement;
  return origin ? { index, origin } : { index };
}

function readInteger(scope: CoreScope, origin: Origin): Integer {
  const { cursor } = scope;
  const operand = (...after: string[]): Integer => cursor.before(readInteger(scope, origin), ...after);
  const index = (after: string): { index: Integer } => cursor.before(readIndex(scope, origin), after);
  if (cursor.take("int", "("))
    return { op: "binary", left: operand(), operator: cursor.oneOf(INFIX), right: operand(")") };
  for (const operator of ["floorDiv", "truncDiv"] as const)
    if (cursor.take(operator, "(")) return { op: "binary", operator, left: operand(","), right: operand(")") };
  if (cursor.take("within", "(")) return { op: "within", ...index(","), length: cursor.before(cursor.count(), ")") };
  if (cursor.take("byteOf", "("))
    return { op: "byte", array: cursor.before(scope.number("array"), ","), ...index(")") };
  const array = scope.take("array");
  if (array !== undefined) return { op: "length", array: cursor.before(array, ".", "length") };
  const table = scope.take("integerTable");
  if (table !== undefined) return { op: "entry", table: cursor.before(table, "["), ...index("]") };
  return scope.atom("integer") as Integer;
}

function readThrown(cursor: Cursor): Thrown {
  const isRenamed = cursor.take("Object", ".", "assign", "(");
  cursor.expect("new");
  const [type, message] = [cursor.before(cursor.oneOf(ERROR_TYPES), "("), cursor.before(cursor.string(), ")")];
  if (!isRenamed) return { type, name: type, message };
  cursor.expect(",", "{", "name", ":");
  return { type, name: cursor.before(cursor.string(), "}", ")"), message };
}

/** The operands of a primitive or a routine, from its name on, once the results are known to be of the right sorts. */
function readOperands(scope: CoreScope, takes: readonly Sort[], gives: readonly Sort[], results: readonly Place[]) {
  const { cursor } = scope;
  const name = cursor.before(cursor.name(), "(");
  const wrong = (): never => cursor.fail(`${name} takes (${takes.join(", ")}) and gives (${gives.join(", ")})`);
  const operands = cursor.list(")", (index) => scope.atom(takes[index] ?? wrong()));
  return operands.length === takes.length && results.map(sortOf).join() === gives.join() ? operands : wrong();
}

export function areDifferent(places: readonly object[]): boolean {
  return new Set(places.map((place) => JSON.stringify(place))).size === places.length;
}

/** A statement that ends in a semicolon. */
function readSimple(scope: CoreScope, labels: readonly string[]): Statement {
  const { cursor } = scope;
  const { origin } = cursor;
  if (cursor.take("break")) return { kind: "break", label: Number(cursor.oneOf(labels).slice(1)) };
  if (cursor.take("throw")) return { kind: "throw", error: readThrown(cursor), origin };
  if (cursor.take("[")) {
    const results = cursor.before(
      cursor.list("]", () => scope.place()),
      "=",
    );
    const callee = scope.find();
    if (callee?.kind !== "routine") return cursor.fail("a routine that is already declared should come next");
    const { routine } = callee;
    const operands = readOperands(scope, routine.parameters.map(sortOf), routine.results.map(sortOf), results);
    const read = new Map(operands.flatMap((atom) => ("value" in atom ? [] : [[JSON.stringify(atom), atom] as const])));
    if (!areDifferent([...results, ...read.values()])) cursor.fail("a result of a call is also another, or an operand");
    return { kind: "call", routine, operands, results, origin };
  }
  const results = cursor.peek(1) === "=" ? [cursor.before(scope.place(), "=")] : [];
  const [target] = results;
  if (Object.hasOwn(PRIMITIVES, cursor.peek())) {
    const primitive = cursor.peek() as Primitive;
    const { operands, result }: Signature = PRIMITIVES[primitive];
    return {
      kind: "apply",
      primitive,
      operands: readOperands(scope, operands, result ? [result] : [], results),
      results,
      origin,
    };
  }
  if (target?.op !== "variable") return cursor.fail("a statement should come next");
  return { kind: "set", variable: target.variable, value: readInteger(scope, origin), origin };
}

function readStatement(scope: CoreScope, labels: readonly string[]): Statement {
  const { cursor } = scope;
  const { origin } = cursor;
  const body = (...more: string[]): Statement[] => readStatements(scope, "}", [...labels, ...more]);
  if (cursor.take("{")) return readBlock(scope);
  if (cursor.take("if", "(")) {
    const [condition, ifTrue] = [cursor.before(readInteger(scope, origin), ")", "{"), body()];
    return { kind: "if", condition, ifTrue, ifFalse: cursor.take("else", "{") ? body() : [], origin };
  }
  if (cursor.peek(1) !== ":") return cursor.before(readSimple(scope, labels), ";");
  const label = cursor.before(cursor.match(/^L(?:0|[1-9]\d{0,8})$/, "a label"), ":");
  if (labels.includes(label)) cursor.fail(`${label} is declared a second time`);
  const kind = cursor.before(cursor.take("for", "(", ";", ";", ")") ? "loop" : "scope", "{") as "loop" | "scope";
  return { kind, label: Number(label.slice(1)), body: body(label), origin };
}

/** Reads statements, up to and past `end`. */
export function readStatements(scope: CoreScope, end: string, labels: readonly string[] = []): Statement[] {
  const statements: Statement[] = [];
  while (!scope.cursor.take(end)) statements.push(readStatement(scope, labels));
  return statements;
}
