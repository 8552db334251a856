import { at } from "../ir/at.js";
import type { Instruction, Parameter, Place, Program, Routine, ValueId } from "../ir/program.js";
import { exactLog2, flooringOffset, powerOfTwo, roundingConstant } from "../ir/target.js";
import { countUses } from "../ir/uses.js";
import { indent, LINE_WIDTH, wrapWords } from "../text/format.js";
import { atom, bitwise, bound, type Expression, PRECEDENCE } from "./expression.js";

const OPERATORS = { add: "+", sub: "-", mul: "*" } as const;

/** Every offset is below this. Masking with it tells the engine so, and spares an overflow check on each index. */
const OFFSET_MASK = "0xffff";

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
    const mentioned = new Set(used.join("\n").match(/\b(?:ROUND|DOWN)_\d+/g));
    const constants = [...this.constants].flatMap(([name, value]) =>
      mentioned.has(name) ? `const ${name} = ${value};` : [],
    );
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
        const expression = this.integerExpression(instruction) ?? this.expression(instruction);
        this.expressions[id] = expression;
        if (instruction.op === "const" || instruction.op === "number") return [];
        if (this.narrowFloor(id) || (instruction.name === undefined && this.uses[id] === 1)) return [];
        const name = instruction.name ?? `v${this.unnamed++}`;
        this.expressions[id] = { ...atom(name), isInt32: expression.isInt32 };
        return [`const ${name} = ${expression.text};`];
      }
    }
  }

  /** The floor of a 32-bit integer, if the value is one. It gets no variable: its uses become a mask and a shift. */
  private narrowFloor(id: ValueId): { operand: ValueId; bits: number } | undefined {
    const instruction = at(this.routine.body, id);
    const narrow = instruction.op === "floor" && at(this.routine.body, instruction.operand).op === "narrow";
    return narrow ? instruction : undefined;
  }

  /** The k for which a value is the constant 2^k. */
  private exponentOf(id: ValueId): number | undefined {
    const instruction = at(this.routine.body, id);
    return instruction.op === "const" ? exactLog2(instruction.value) : undefined;
  }

  /** What 32-bit operators can compute. A carry takes them two cycles, where doubles take twenty. */
  private integerExpression(instruction: Instruction): Expression | undefined {
    const { expressions, routine } = this;
    if (instruction.op === "narrow") {
      const [inner, text] = [at(routine.body, instruction.operand), at(expressions, instruction.operand)];
      if (text.isInt32) return text;
      const shift = inner.op === "mul" && text.precedence !== PRECEDENCE.atom ? (this.exponentOf(inner.right) ?? 0) : 0;
      return inner.op === "mul" && shift > 0
        ? bitwise(at(expressions, inner.left), "<<", shift)
        : bitwise(text, "|", 0);
    }
    if (instruction.op === "floor" && at(routine.body, instruction.operand).op === "narrow") {
      return bitwise(bitwise(at(expressions, instruction.operand), ">>", instruction.bits), "<<", instruction.bits);
    }
    if (instruction.op !== "sub" && instruction.op !== "mul") return undefined;
    const floor = this.narrowFloor(instruction.op === "sub" ? instruction.right : instruction.left);
    if (!floor) return instruction.op === "mul" ? this.integerProduct(instruction.left, instruction.right) : undefined;
    const whole = at(expressions, floor.operand);
    if (instruction.op === "sub") {
      return instruction.left === floor.operand ? bitwise(whole, "&", powerOfTwo(floor.bits) - 1) : undefined;
    }
    return this.exponentOf(instruction.right) === -floor.bits ? bitwise(whole, ">>", floor.bits) : undefined;
  }

  /**
   * A carry, such as a sign, times a constant that keeps it within 32 bits. After `*` on two integers JavaScriptCore
   * branches on whether the product is zero, since it might then be −0, and that shows in the time.
   */
  private integerProduct(left: ValueId, right: ValueId): Expression | undefined {
    const [carry, factor] = [at(this.routine.body, left), at(this.routine.body, right)];
    const floor = carry.op === "mul" ? this.narrowFloor(carry.left) : undefined;
    if (!floor || !at(this.expressions, left).isInt32 || factor.op !== "const") return undefined;
    if (!Number.isInteger(factor.value) || Math.abs(factor.value) >= powerOfTwo(floor.bits)) return undefined;
    return { ...atom(`Math.imul(${at(this.expressions, left).text}, ${factor.value})`), isInt32: true };
  }

  /**
   * A minifier may inline a rounded value that has one use, and then regroup the sum that it lands in. It does not
   * look inside a call, and engines compile `Math.min` of one number to nothing.
   */
  private term(id: ValueId, least: number): string {
    const { op } = at(this.routine.body, id);
    const exposed = (op === "round" || op === "floor") && this.uses[id] === 1 && !this.narrowFloor(id);
    return exposed ? `Math.min(${at(this.expressions, id).text})` : this.operand(id, least);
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
          precedence: PRECEDENCE.bitwise,
        };
      case "load":
        return atom(`${this.place(instruction.place)}!`);
      case "round":
      case "floor": {
        const name = `ROUND_${instruction.bits}`;
        // `Math.fround` changes nothing, and engines fold it. Minifiers do not, so they cannot cancel the constant.
        this.constants.set(name, `Math.fround(0x${BigInt(roundingConstant(instruction.bits)).toString(16)})`);
        // V8 follows Math.floor with a branch on whether the result is zero, and that shows in the time.
        const offset = instruction.op === "floor" ? ` - ${flooringOffset(instruction.bits)}` : "";
        const text = `${this.operand(instruction.operand, PRECEDENCE.sum)}${offset} + ${name} - ${name}`;
        return { text, precedence: PRECEDENCE.sum };
      }
      case "add":
      case "sub":
      case "mul": {
        const precedence = instruction.op === "mul" ? PRECEDENCE.product : PRECEDENCE.sum;
        const side = (id: ValueId, least: number): string =>
          instruction.op === "mul" ? this.operand(id, least) : this.term(id, least);
        const [left, right] = [side(instruction.left, precedence), side(instruction.right, precedence + 1)];
        if (instruction.op === "add" && /^-\d+$/.test(right))
          return { text: `${left} - ${right.slice(1)}`, precedence };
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
    return bound(at(this.expressions, id), least);
  }

  private store(place: Place, value: ValueId): string {
    const target = this.place(place);
    const sum = at(this.routine.body, value);
    const inlined = at(this.expressions, value).precedence === PRECEDENCE.sum;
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

/**
 * A routine as a function declaration, without modifiers or JSDoc. `signature` is its public one, if it has one, and
 * `opening` are statements that come before its own.
 */
export function printRoutine(
  program: Program,
  routine: Routine,
  signature = "",
  opening: readonly string[] = [],
): string {
  const parameters = routine.parameters.map(({ name, kind, type = "Limbs" }) => {
    if (kind === "number") return `${name}: number`;
    return kind === "window" ? `${name}: ${type}, ${name}At: number` : `${name}: ${type}`;
  });
  const result = routine.body.at(-1)?.op === "returnIsZero" ? "boolean" : "void";
  const body = [...opening.map(indent), new RoutinePrinter(program, routine, signature !== "").body()].join("\n");
  return `function ${routine.name}${signature || `(${parameters.join(", ")}): ${result}`} {\n${body}\n}`;
}
