import { at } from "../ir/at.js";
import type { Instruction, Parameter, Place, Program, Routine, ValueId } from "../ir/program.js";
import { exactLog2, flooringOffset, powerOfTwo, roundingConstant } from "../ir/target.js";
import { countUses } from "../ir/uses.js";
import { indent, LINE_WIDTH, wrapWords } from "./text.js";

const PRECEDENCE = { shift: 0, sum: 1, product: 2, atom: 3 } as const;
const OPERATORS = { add: "+", sub: "-", mul: "*" } as const;

/** Every offset is below this. Masking with it tells the engine so, and spares an overflow check on each index. */
const OFFSET_MASK = "0xffff";

interface Expression {
  readonly text: string;
  readonly precedence: number;
}

const atom = (text: string): Expression => ({ text, precedence: PRECEDENCE.atom });

/** Prints one routine as TypeScript. A value gets a variable if it has a name or several uses. */
class RoutinePrinter {
  private readonly uses: number[];
  private readonly expressions: Expression[] = [];
  /** The rounding constants and scale factors in use, declared locally so that every bundler leaves them constant. */
  private readonly constants = new Map<string, string>();
  private unnamed = 0;

  constructor(
    private readonly program: Program,
    private readonly routine: Routine,
    /** Whether the parameters have the public, opaque types. */
    private readonly opaque: boolean,
  ) {
    this.uses = countUses(routine.body);
  }

  body(): string {
    const lines = this.routine.body.flatMap((instruction, id) => this.statement(instruction, id));
    const used = lines.filter((line, index) => !line.startsWith("// Column") || !lines[index + 1]?.startsWith("//"));
    const constants = [...this.constants].map(([name, value]) => `const ${name} = ${value};`);
    const masks = this.routine.parameters.flatMap(({ name, kind }) =>
      kind === "window" ? `${name}At &= ${OFFSET_MASK};` : [],
    );
    return indent([...masks, ...constants, ...used].map(wrapStatement).join("\n"));
  }

  private statement(instruction: Instruction, id: ValueId): string[] {
    switch (instruction.op) {
      case "comment":
        return [`// ${instruction.text}`];
      case "store":
        return [this.store(instruction.place, instruction.operand)];
      case "call":
        return [`${instruction.routine}(${this.callArguments(instruction.routine, instruction.args)});`];
      case "returnIsZero":
        return [`return ${this.operand(instruction.operand, PRECEDENCE.sum)} === 0;`];
      default: {
        const expression = this.expression(instruction);
        this.expressions[id] = expression;
        if (instruction.op === "const" || instruction.op === "number") return [];
        if (instruction.name === undefined && this.uses[id] === 1) return [];
        const name = instruction.name ?? `v${this.unnamed++}`;
        this.expressions[id] = atom(name);
        return [`const ${name} = ${expression.text};`];
      }
    }
  }

  private expression(instruction: Instruction): Expression {
    switch (instruction.op) {
      case "const":
        return atom(this.literal(instruction.value));
      case "number":
        return atom(instruction.parameter);
      case "bit":
        return {
          text: `(${instruction.parameter} | (0 - ${instruction.parameter})) >>> 31`,
          precedence: PRECEDENCE.shift,
        };
      case "load":
        return atom(`${this.place(instruction.place)}!`);
      case "round":
      case "floor": {
        const name = `ROUND_${instruction.bits}`;
        this.constants.set(name, `0x${BigInt(roundingConstant(instruction.bits)).toString(16)}`);
        // V8 follows Math.floor with a branch on whether the result is zero, and that shows in the time.
        const offset = instruction.op === "floor" ? ` - ${flooringOffset(instruction.bits)}` : "";
        const text = `${this.operand(instruction.operand, PRECEDENCE.sum)}${offset} + ${name} - ${name}`;
        return { text, precedence: PRECEDENCE.sum };
      }
      case "add":
      case "sub":
      case "mul": {
        const precedence = instruction.op === "mul" ? PRECEDENCE.product : PRECEDENCE.sum;
        const [left, right] = [
          this.operand(instruction.left, precedence),
          this.operand(instruction.right, precedence + 1),
        ];
        return { text: `${left} ${OPERATORS[instruction.op]} ${right}`, precedence };
      }
      default:
        throw new Error(`internal error: ${instruction.op} has no value`);
    }
  }

  private literal(value: number): string {
    const exponent = exactLog2(value) ?? 0;
    if (exponent >= 0) return String(value);
    this.constants.set(`DOWN_${-exponent}`, `1 / ${powerOfTwo(-exponent)}`);
    return `DOWN_${-exponent}`;
  }

  private operand(id: ValueId, least: number): string {
    const { text, precedence } = at(this.expressions, id);
    return precedence < least ? `(${text})` : text;
  }

  private store(place: Place, value: ValueId): string {
    const target = this.place(place);
    const sum = at(this.routine.body, value);
    const inlined = at(this.expressions, value).precedence !== PRECEDENCE.atom;
    if (inlined && (sum.op === "add" || sum.op === "sub") && at(this.expressions, sum.left).text === `${target}!`) {
      return `${target}! ${OPERATORS[sum.op]}= ${at(this.expressions, sum.right).text};`;
    }
    return `${target} = ${at(this.expressions, value).text};`;
  }

  private place({ array, index }: Place): string {
    if (this.kindOf(array) !== "window")
      return this.isOpaque(array) ? `(${array} as Limbs)[${index}]` : `${array}[${index}]`;
    return index === 0 ? `${array}[${array}At]` : `${array}[${array}At + ${index}]`;
  }

  private kindOf(array: string): Parameter["kind"] | undefined {
    return this.routine.parameters.find(({ name }) => name === array)?.kind;
  }

  private isOpaque(array: string): boolean {
    return this.opaque && this.kindOf(array) !== undefined;
  }

  private callArguments(callee: string, args: readonly (Place | number)[]): string {
    const parameters = this.program.routines.get(callee)?.parameters ?? [];
    const printed = args.map((arg, index) => {
      if (typeof arg === "number") return arg;
      const array = this.isOpaque(arg.array) ? `${arg.array} as Limbs` : arg.array;
      return at(parameters, index).kind === "window" ? `${array}, ${arg.index}` : array;
    });
    return printed.join(", ");
  }
}

function wrapStatement(statement: string): string {
  if (statement.length <= LINE_WIDTH - 2 || statement.startsWith("//")) return statement;
  return wrapWords(statement.split(/(?<= [+-]) /), LINE_WIDTH - 4).join("\n  ");
}

/** A routine as a function declaration, without modifiers or JSDoc. `signature` is its public one, if it has one. */
export function printRoutine(program: Program, routine: Routine, signature = ""): string {
  const parameters = routine.parameters.map(({ name, kind }) => {
    if (kind === "number") return `${name}: number`;
    return kind === "window" ? `${name}: Limbs, ${name}At: number` : `${name}: Limbs`;
  });
  const result = routine.body.at(-1)?.op === "returnIsZero" ? "boolean" : "void";
  const body = new RoutinePrinter(program, routine, signature !== "").body();
  return `function ${routine.name}${signature || `(${parameters.join(", ")}): ${result}`} {\n${body}\n}`;
}
