import type { Atom, Block, Origin, Statement, Stored } from "./program.js";
import type { Sum } from "./sum.js";

/** Where a step may write. A temporary holds nothing from one block to the next. */
export type Register =
  | Extract<Stored, { op: "slot" }>
  | { readonly op: "temporary"; readonly temporary: number; readonly name?: string | undefined };

/** What a step may read. `index` is an integer variable. */
export type Operand =
  Register | Stored | { readonly op: "pick"; readonly entries: readonly Stored[]; readonly index: number };

/** One call of a kernel. `out` may be one of the operands. */
export type Action<In, Out> =
  /** With `times` above 1, the sum has one operand, and is applied that often: to it, and then to `out`. */
  | {
      readonly op: "sum";
      readonly sum: Sum;
      readonly out: Out;
      readonly operands: readonly In[];
      readonly times: number;
    }
  | { readonly op: "select"; readonly flag: number; readonly out: Out; readonly operands: readonly In[] }
  | { readonly op: "inv"; readonly out: Out; readonly operands: readonly In[] }
  | { readonly op: "test"; readonly variable: number; readonly operands: readonly In[] };

export type Step = Action<Operand, Register> & { readonly origin?: Origin | undefined };

/** The statements of a function, with each block replaced by something else. */
export type Compiled<Body> =
  | Body
  | Extract<Statement, { kind: "set" | "break" | "apply" | "call" | "throw" }>
  | (Omit<Extract<Statement, { kind: "if" }>, "ifTrue" | "ifFalse"> & {
      readonly ifTrue: readonly Compiled<Body>[];
      readonly ifFalse: readonly Compiled<Body>[];
    })
  | (Omit<Extract<Statement, { kind: "loop" | "scope" }>, "body"> & { readonly body: readonly Compiled<Body>[] });

export interface Steps {
  readonly kind: "steps";
  readonly steps: readonly Step[];
}

export type Scheduled = Compiled<Steps>;

export interface Reader {
  readonly operands: readonly (Operand | Atom)[];
}

/** What a module's text calls the type of a register, and the steps that are not sums. */
export interface Dialect {
  readonly register: string;
  readonly select: string;
  readonly inv: string;
}

export const ON_ELEMENTS: Dialect = { register: "Limbs", select: "select", inv: "invOnLimbs" };

/** Every statement, nested ones included, with the number of loops round it. */
export function* walk<Body extends Block | Steps>(
  statements: readonly Compiled<Body>[],
  depth = 0,
): Generator<{ statement: Compiled<Body>; depth: number }> {
  for (const statement of statements) {
    yield { statement, depth };
    if (statement.kind === "if") yield* walk([...statement.ifTrue, ...statement.ifFalse], depth);
    if (statement.kind === "loop") yield* walk(statement.body, depth + 1);
    if (statement.kind === "scope") yield* walk(statement.body, depth);
  }
}

export function stepsIn(statements: readonly Scheduled[]): Step[] {
  return [...walk<Steps>(statements)].flatMap(({ statement }) => (statement.kind === "steps" ? statement.steps : []));
}

/** The same control flow round other blocks. */
export function mapBlocks(statements: readonly Statement[], compile: (block: Block) => Steps): Scheduled[] {
  return statements.map((statement): Scheduled => {
    switch (statement.kind) {
      case "block":
        return compile(statement);
      case "if":
        return {
          ...statement,
          ifTrue: mapBlocks(statement.ifTrue, compile),
          ifFalse: mapBlocks(statement.ifFalse, compile),
        };
      case "loop":
      case "scope":
        return { ...statement, body: mapBlocks(statement.body, compile) };
      default:
        return statement;
    }
  });
}

/** All that reads residues: steps, primitives and calls. */
export function readersIn(statements: readonly Scheduled[]): Reader[] {
  return [...walk<Steps>(statements)].flatMap(({ statement }): readonly Reader[] =>
    statement.kind === "steps" ? statement.steps : "operands" in statement ? [statement] : [],
  );
}

/** The constant residues that are read, tables included, in the order of their first use. */
export function constantsIn(readers: readonly Reader[]): bigint[] {
  const operands = readers.flatMap((reader) => reader.operands);
  const stored = [...new Set(operands.map((operand) => (operand.op === "pick" ? operand.entries : [operand])))].flat();
  return [...new Set(stored.flatMap((entry) => (entry.op === "constant" ? entry.value : [])))];
}

export function temporariesIn(steps: readonly Step[]): number {
  return steps.reduce(
    (count, step) => ("out" in step && step.out.op === "temporary" ? Math.max(count, step.out.temporary + 1) : count),
    0,
  );
}
