import type { Formula, FormulaProgram, Routine, Shape, Stored, Unit } from "../../formula/program.js";
import { HELPERS_HEADING, helpersFor } from "../../layout/core-helpers.js";
import { LOCAL_KINDS, LOCALS, stemOf } from "../../layout/core-spelling.js";
import { digestOfTable, type TableEntry } from "../../layout/module-tables.js";
import { Violation } from "../../proof/violation.js";
import { areDifferent, readStatements } from "./control.js";
import { CoreScope } from "./core-scope.js";
import { Cursor, type QuotedLine } from "./cursor.js";
import { type CoreType, readType, shapeOf } from "./signature.js";

type ModuleTables = ReadonlyMap<string, readonly TableEntry[]>;
type Locals = Pick<Unit, "slots" | "variables" | "exacts" | "tables" | "integerTables">;

/** A list of the program's own, or the name and the digest of one in the module. */
function readConstants(cursor: Cursor, tables: ModuleTables): readonly TableEntry[] {
  if (cursor.take("[")) return cursor.list("]", () => cursor.bigint());
  let path = cursor.name();
  while (cursor.take(".")) path += `.${cursor.name()}`;
  const entries = tables.get(path);
  if (entries && cursor.take(`/* SHA-256 ${digestOfTable(entries)} */`)) return entries;
  return cursor.fail(`the digest of ${path} is not that of the module's table`, "constants");
}

function readIntegers(scope: CoreScope): readonly number[] {
  const { cursor } = scope;
  if (cursor.take("[")) return cursor.list("]", () => cursor.integer());
  const table = scope.find(cursor.name());
  const isInteger = (entry: TableEntry): entry is number => typeof entry === "number" && (entry | 0) === entry;
  return table?.kind === "constants" && table.entries.every(isInteger)
    ? table.entries
    : cursor.fail("a table of integers should come next");
}

function readLocals(scope: CoreScope): Locals {
  const { cursor } = scope;
  const [slots = [], variables = [], exacts = []] = LOCAL_KINDS.map((kind) => {
    const names = cursor.take("let", `/* ${LOCALS[kind]} */`) ? cursor.list(";", () => cursor.name()) : [];
    for (const [number, name] of names.entries()) scope.declare(name, { kind, number });
    return names.map(stemOf);
  });
  const tables: Unit["tables"][number][] = [];
  const integerTables: Unit["integerTables"][number][] = [];
  while (cursor.take("const")) {
    const name = cursor.before(cursor.name(), "=");
    if (cursor.take("(", ")", "=>", "[")) {
      const entries = cursor.list("]", () => scope.atom("residue") as Stored);
      scope.declare(name, { kind: "table", number: tables.push({ name: stemOf(name), entries }) - 1 });
    } else {
      const entries = readIntegers(scope);
      scope.declare(name, { kind: "integerTable", number: integerTables.push({ name: stemOf(name), entries }) - 1 });
    }
    cursor.expect(";");
  }
  return { slots, variables, exacts, tables, integerTables };
}

function readRoutine(scope: CoreScope, head: Omit<Unit, "body">): Routine {
  const { cursor } = scope;
  cursor.expect("[");
  const parameters = cursor.before(
    cursor.list("]", () => scope.place()),
    "=",
    "arguments",
    ";",
  );
  const body = cursor.before(readStatements(scope, "return"), "[");
  const results = cursor.list("]", () => scope.place());
  if (!areDifferent([...parameters, ...results]))
    cursor.fail("a routine has one place twice among its parameters and results");
  return { ...head, parameters, body, results };
}

function readFormula(scope: CoreScope, head: Omit<Unit, "body">, names: readonly string[]): Formula {
  const { cursor } = scope;
  const shape = (type: CoreType, leaves: readonly string[]): Shape =>
    shapeOf(cursor, type, leaves, (leaf, kind) => {
      const meaning = scope.find(leaf);
      return meaning?.kind === kind ? meaning.number : undefined;
    });
  const parameters = names.map((name, number) => {
    scope.declare(name, { kind: "parameter", number });
    cursor.expect("[");
    const leaves = cursor.before(
      cursor.list("]", () => cursor.name()),
      "=",
      "take",
      "(",
    );
    return { name: stemOf(name) ?? name, shape: shape(cursor.before(readType(cursor), ",", name, ")", ";"), leaves) };
  });
  const body = cursor.before(readStatements(scope, "return"), "give", "(");
  const type = cursor.before(readType(cursor), ",", "[");
  const result = cursor.before(
    shape(
      type,
      cursor.list("]", () => cursor.name()),
    ),
    ")",
  );
  return { ...head, documentation: undefined, parameters, body, result };
}

/** Whether the list of places that comes next is assigned from `arguments`. */
function startsRoutine(cursor: Cursor): boolean {
  let ahead = 0;
  while (!["=", ";", ""].includes(cursor.peek(ahead))) ahead++;
  return cursor.peek(ahead + 1) === "arguments";
}

function readFunction(top: CoreScope, formulas: Formula[]): void {
  const { cursor } = top;
  const { origin } = cursor;
  const name = cursor.before(cursor.name(), "(");
  const parameters = cursor.before(
    cursor.list(")", () => cursor.name()),
    "{",
  );
  const scope = top.inner();
  const head = { name: stemOf(name) ?? name, origin, ...readLocals(scope) };
  if (parameters.length === 0 && startsRoutine(cursor))
    top.declare(name, { kind: "routine", routine: readRoutine(scope, head) });
  else top.declare(name, { kind: "formula", number: formulas.push(readFormula(scope, head, parameters)) - 1 });
  cursor.expect(";", "}");
}

/**
 * Reads a printed core program. It takes only what the printer writes, apart from white space and comments.
 * @param tables those of the module that quotes it
 * @throws Violation
 */
export function readCoreProgram(lines: readonly QuotedLine[], tables: ModuleTables): FormulaProgram {
  const end = lines.findIndex(({ text }) => text === HELPERS_HEADING);
  const cursor = new Cursor(end < 0 ? lines : lines.slice(0, end));
  cursor.expect("const", "P", "=");
  const top = new CoreScope(cursor, cursor.before(cursor.bigint(), ";"));
  while (cursor.take("const")) {
    const name = cursor.before(cursor.name(), "=");
    top.declare(name, { kind: "constants", entries: cursor.before(readConstants(cursor, tables), ";") });
  }
  const functions: Formula[] = [];
  while (cursor.take("function")) readFunction(top, functions);
  cursor.expect("export", "{");
  const formulas = cursor.list("}", () => {
    const [name, formula] = [cursor.peek(), functions[top.number("formula")] as Formula];
    return { ...formula, name: cursor.take("as") ? cursor.string() : name };
  });
  cursor.expect(";");
  if (cursor.peek() !== "") cursor.fail("something follows the exports");
  const helpers = lines.slice(end).map(({ text }) => text);
  if (helpers.join("\n") !== helpersFor(cursor.words()))
    throw new Violation("syntax", "the helpers of the core program have been changed", lines.at(end)?.line);
  return { modulus: top.modulus, formulas };
}
