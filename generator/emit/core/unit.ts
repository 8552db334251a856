import type { Atom, Formula, Integer, Origin, Routine, Shape, Statement, Unit } from "../../formula/program.js";
import { at } from "../../ir/at.js";
import { LEAF_TYPES, LOCAL_KINDS, LOCALS, type LocalKind } from "../../layout/core-spelling.js";
import { printBlock } from "./block.js";
import type { CoreConstants } from "./constants.js";
import { CoreLines, isSameOrigin, spellOrigin, stringLiteral } from "./lines.js";
import { CoreNames } from "./names.js";

/** What the functions of a program share. */
export interface TopLevel {
  readonly names: CoreNames;
  readonly constants: CoreConstants;
  readonly functions: ReadonlyMap<Unit, string>;
}

type Leaf = readonly [kind: LocalKind, number: number];

/** The type of a shape. Its leaves are added to `leaves`, in order. */
function typeOf(shape: Shape, leaves: Leaf[]): string {
  if (shape.kind === "list")
    return `${shape.spelling === "tuple" ? "tuple" : "list"}(${shape.items.map((item) => typeOf(item, leaves)).join(", ")})`;
  if (shape.kind === "object")
    return `object(${shape.fields.map((field) => `[${stringLiteral(field.name)}, ${typeOf(field.shape, leaves)}]`).join(", ")})`;
  if (shape.kind === "array") {
    leaves.push(["variable", shape.variable]);
    const fields: Leaf[] = [];
    const item = typeOf(shape.item, fields);
    const { residues, integers, exacts } = shape.widths;
    return `array(${shape.type}, [${residues}, ${integers}, ${exacts}], ${item}, [${fields.map(([, field]) => field).join(", ")}])`;
  }
  const [type, kind] = LEAF_TYPES[shape.kind];
  leaves.push([kind, (shape as unknown as Record<LocalKind, number>)[kind]]);
  return type;
}

/** Prints one function of a core program. */
export class UnitPrinter {
  private readonly out = new CoreLines();
  private readonly names: CoreNames;
  private readonly locals: Record<LocalKind, string[]>;
  private readonly tables: string[];
  private readonly integerTables: string[];

  constructor(
    private readonly unit: Unit,
    private readonly top: TopLevel,
  ) {
    this.names = new CoreNames(top.names);
    const fresh = (names: readonly (string | undefined)[]): string[] => names.map((name) => this.names.fresh(name));
    this.locals = { slot: fresh(unit.slots), variable: fresh(unit.variables), exact: fresh(unit.exacts), array: [] };
    this.tables = fresh(unit.tables.map(({ name }) => name));
    this.integerTables = fresh(unit.integerTables.map(({ name }) => name));
  }

  formula({ parameters, result }: Formula): string {
    const typed = (shape: Shape): { type: string; leaves: Leaf[] } => {
      const leaves: Leaf[] = [];
      return { type: typeOf(shape, leaves), leaves };
    };
    const inputs = parameters.map(({ name, shape }) => {
      const { type, leaves } = typed(shape);
      for (const [kind, number] of leaves) if (kind === "array") this.locals.array[number] = this.names.fresh(name);
      return { name: this.names.fresh(name), type, leaves };
    });
    const list = (leaves: readonly Leaf[]): string => `[${leaves.map((leaf) => this.local(...leaf)).join(", ")}]`;
    const output = typed(result);
    return this.function(
      inputs.map(({ name }) => name),
      inputs.map(({ name, type, leaves }) => `${list(leaves)} = take(${type}, ${name});`),
      `give(${output.type}, ${list(output.leaves)})`,
    );
  }

  routine({ parameters, results }: Routine): string {
    return this.function([], [`[${this.atoms(parameters)}] = arguments;`], `[${this.atoms(results)}]`);
  }

  private function(parameters: readonly string[], entry: readonly string[], result: string): string {
    const { unit, out, top } = this;
    out.add(`function ${top.functions.get(unit)}(${parameters.join(", ")}) {`, unit.origin);
    out.indented(() => {
      for (const kind of LOCAL_KINDS)
        if (this.locals[kind].length > 0) out.add(`let /* ${LOCALS[kind]} */ ${this.locals[kind].join(", ")};`);
      for (const [table, { entries }] of unit.tables.entries())
        out.add(`const ${this.tables[table]} = () => [${this.atoms(entries)}];`);
      for (const [table, { entries }] of unit.integerTables.entries())
        out.add(`const ${this.integerTables[table]} = ${top.constants.integers(entries)};`);
      for (const line of entry) out.add(line);
      for (const statement of unit.body) this.statement(statement);
      out.add(`return ${result};`);
    });
    out.add("}");
    return out.lines.join("\n");
  }

  private local(kind: LocalKind, number: number): string {
    return at(this.locals[kind], number);
  }

  private atom(atom: Atom): string {
    if (atom.op === "constant") return this.top.constants.residue(atom.value);
    if (atom.op === "bigint") return this.top.constants.exact(atom.value);
    if (atom.op === "literal") return String(atom.value);
    return this.local(atom.op, (atom as unknown as Record<LocalKind, number>)[atom.op]);
  }

  private atoms(atoms: readonly Atom[]): string {
    return atoms.map((atom) => this.atom(atom)).join(", ");
  }

  /** An index has a comment if its place in the source is not that of its statement. */
  private integer(value: Integer, origin: Origin): string {
    if (value.op === "literal" || value.op === "variable") return this.atom(value);
    if (value.op === "length") return `${this.local("array", value.array)}.length`;
    if (value.op === "binary") {
      const [left, right] = [this.integer(value.left, origin), this.integer(value.right, origin)];
      return value.operator.endsWith("Div")
        ? `${value.operator}(${left}, ${right})`
        : `int(${left} ${value.operator} ${right})`;
    }
    const place = isSameOrigin(value.origin, origin)
      ? ""
      : ` /* ${value.origin ? spellOrigin(value.origin) : "nowhere"} */`;
    const index = this.integer(value.index, origin) + place;
    if (value.op === "within") return `within(${index}, ${value.length})`;
    if (value.op === "byte") return `byteOf(${this.local("array", value.array)}, ${index})`;
    return `${at(this.integerTables, value.table)}[${index}]`;
  }

  private body(head: string, statements: readonly Statement[], origin?: Origin): void {
    this.out.add(head, origin);
    this.out.indented(() => {
      for (const statement of statements) this.statement(statement);
    });
  }

  private statement(statement: Statement): void {
    const { out } = this;
    if (statement.kind === "block") {
      printBlock(statement, out, new CoreNames(this.names), {
        stored: (entry) => this.atom(entry),
        variable: (variable) => this.local("variable", variable),
        table: (table) => at(this.tables, table),
      });
    } else if (statement.kind === "if") {
      this.body(`if (${this.integer(statement.condition, statement.origin)}) {`, statement.ifTrue, statement.origin);
      if (statement.ifFalse.length > 0) this.body("} else {", statement.ifFalse);
      out.add("}");
    } else if ("body" in statement) {
      this.body(
        `L${statement.label}: ${statement.kind === "loop" ? "for (;;) " : ""}{`,
        statement.body,
        statement.origin,
      );
      out.add("}");
    } else if (statement.kind === "break") out.add(`break L${statement.label};`);
    else out.add(`${this.simple(statement)};`, statement.origin);
  }

  private simple(statement: Extract<Statement, { kind: "set" | "apply" | "call" | "throw" }>): string {
    if (statement.kind === "set")
      return `${this.local("variable", statement.variable)} = ${this.integer(statement.value, statement.origin)}`;
    if (statement.kind === "throw") {
      const { type, name, message } = statement.error;
      const error = `new ${type}(${stringLiteral(message)})`;
      return `throw ${name === type ? error : `Object.assign(${error}, { name: ${stringLiteral(name)} })`}`;
    }
    const [results, operands] = [this.atoms(statement.results), this.atoms(statement.operands)];
    if (statement.kind === "call") return `[${results}] = ${this.top.functions.get(statement.routine)}(${operands})`;
    return `${results && `${results} = `}${statement.primitive}(${operands})`;
  }
}
