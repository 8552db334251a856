import { ts } from "ts-morph";
import { byteCount } from "../../layout/conversions.js";
import type { Layout } from "../../layout/plan.js";
import { CONVERSIONS, expecting, KERNEL_EFFECTS, type Known, product, type Setting } from "../../proof/conversions.js";
import { Violation } from "../../proof/violation.js";
import { resolve } from "../scopes.js";
import {
  bare,
  identifierName,
  isConst,
  isPlainCall,
  lineOf,
  notUnderstood,
  numberValue,
  parameterNames,
  spell,
} from "../syntax.js";
import type { Meanings } from "./meanings.js";

/** A `bigint`, or an array whose contents change. Only a `new` array may be returned, and a `fixed` one is not written. */
interface Slot {
  readonly holds: "bigint" | "limbs" | "bytes";
  readonly owner: "new" | "scratch" | "fixed";
  known: Known | undefined;
}

type Locals = Map<ts.Node | undefined, Slot>;

const PROBLEM = "this is not a step of a conversion";
/** Far more than a conversion takes. It stops a damaged file from recursing. */
const MAX_STEPS = 400;

const integer = (known: Known): Slot => ({ holds: "bigint", owner: "new", known });

/** Follows one conversion through the functions that it calls, with what is known of each value. */
class Follower {
  private readonly buffer: Slot = { holds: "bytes", owner: "scratch", known: undefined };
  private readonly outer: Locals = new Map();
  private steps = 0;

  constructor(
    private readonly meanings: Meanings,
    private readonly layout: Layout,
    private readonly setting: Setting,
  ) {}

  call(callee: ts.FunctionDeclaration, args: readonly Slot[]): Slot {
    if (parameterNames(callee).length !== args.length) notUnderstood(callee, PROBLEM);
    const locals: Locals = new Map(args.map((slot, index) => [callee.parameters[index], slot]));
    const statements = [...(callee.body?.statements ?? [])];
    const last = statements.pop();
    for (const statement of statements) located(statement, () => this.statement(statement, locals));
    const result = last && ts.isReturnStatement(last) ? last.expression : undefined;
    return result ? located(result, () => this.value(result, locals)) : notUnderstood(last ?? callee, PROBLEM);
  }

  private statement(node: ts.Statement, locals: Locals): void {
    if (ts.isExpressionStatement(node)) {
      this.effect(bare(node.expression), locals);
    } else if (ts.isVariableStatement(node) && isConst(node)) {
      for (const one of node.declarationList.declarations) {
        locals.set(one, this.value(one.initializer ?? notUnderstood(one, PROBLEM), locals));
      }
    } else if (ts.isIfStatement(node) && !node.elseStatement) {
      this.guard(node, locals);
    } else {
      notUnderstood(node, PROBLEM);
    }
  }

  /** `if (!isReduced(a)) throw …`, or `if (!buildChecked) checkBuild()`, which may use all the scratch. */
  private guard(node: ts.IfStatement, locals: Locals): void {
    const [test, branch] = [bare(node.expression), node.thenStatement];
    if (!ts.isPrefixUnaryExpression(test) || test.operator !== ts.SyntaxKind.ExclamationToken)
      notUnderstood(node, PROBLEM);
    const [then, ...more] = ts.isBlock(branch) ? branch.statements : [branch];
    const condition = bare(test.operand);
    if (!then || more.length > 0) notUnderstood(node, PROBLEM);
    if (ts.isThrowStatement(then) && isPlainCall(condition) && this.meanings.of(condition.expression) === "isReduced") {
      const a = this.value(condition.arguments[0] ?? notUnderstood(node, PROBLEM), locals);
      a.known = { ...expecting(a.known, { form: "unpacked" }), form: "an element", reduced: true };
    } else if (
      spell(condition) === "buildChecked" &&
      ts.isExpressionStatement(then) &&
      spell(then.expression) === "checkBuild()"
    ) {
      for (const slot of [this.buffer, ...this.outer.values()]) if (slot.owner === "scratch") slot.known = undefined;
    } else {
      notUnderstood(node, PROBLEM);
    }
  }

  private effect(node: ts.Expression, locals: Locals): void {
    const [first, ...others] = isPlainCall(node) ? node.arguments : [];
    if (!isPlainCall(node) || !first) notUnderstood(node, PROBLEM);
    const name = this.meanings.of(node.expression) ?? "";
    const target = this.value(first, locals);
    const kernel = Object.hasOwn(KERNEL_EFFECTS, name) ? KERNEL_EFFECTS[name] : undefined;
    if (kernel) {
      const inputs = others.map((other) => this.value(other, locals).known);
      if (target.owner === "fixed" || target.holds !== kernel.writes)
        notUnderstood(node, "this writes to the wrong array");
      target.known = kernel.result(inputs, this.setting);
    } else if (name === "writeWords" && others.length === 0) {
      this.fillBuffer(expecting(target.known, { form: "an integer", reduced: true }));
    } else if (name === "checkBytes" && this.named(others) === "BYTES") {
      target.known = { ...expecting(target.known, { form: "bytes of any length" }), form: "bytes" };
    } else if ((name === "checkElement" || name === "checkBigInt") && others.every(ts.isStringLiteral)) {
      expecting(target.known, { form: name === "checkElement" ? "an element" : "an integer" });
    } else {
      notUnderstood(node, PROBLEM);
    }
  }

  private value(expression: ts.Expression, locals: Locals): Slot {
    const node = bare(expression);
    if (this.steps++ > MAX_STEPS) notUnderstood(node, "this conversion runs too long");
    if (ts.isIdentifier(node)) return locals.get(resolve(node.text, node)) ?? this.constant(node);
    if (node.getText() === "1n") return integer({ form: "an integer", ofInput: false, power: 0, reduced: true });
    if (ts.isBinaryExpression(node)) return integer(this.arithmetic(node, locals));
    if (ts.isNewExpression(node) && this.meanings.isBuiltIn(node.expression, "Uint8Array")) {
      const sized = node.arguments?.map(numberValue).join() === String(byteCount(this.layout));
      if (sized) return { holds: "bytes", owner: "new", known: undefined };
    }
    return isPlainCall(node) ? this.result(node, locals) : notUnderstood(node, PROBLEM);
  }

  /** Products and remainders of a context's constants, none of which is negative. */
  private arithmetic(node: ts.BinaryExpression, locals: Locals): Known {
    const constant = (side: ts.Expression): Known =>
      expecting(this.value(side, locals).known, { form: "an integer", ofInput: false });
    const operator = node.operatorToken.getText();
    if (operator === "*") return product(constant(node.left), constant(node.right), 0);
    const reduces = operator === "%" && this.named([node.right]) === "MODULUS";
    return reduces ? { ...constant(node.left), reduced: true } : notUnderstood(node, PROBLEM);
  }

  private result(node: ts.CallExpression, locals: Locals): Slot {
    const { expression: callee, arguments: args } = node;
    const first = (): Known | undefined => this.value(args[0] ?? notUnderstood(node, PROBLEM), locals).known;
    if (ts.isPropertyAccessExpression(callee) && callee.name.text === "reverse" && args.length === 0) {
      const bytes = this.value(callee.expression, locals);
      if (bytes.owner !== "new") notUnderstood(node, "this writes to the wrong array");
      bytes.known = { ...expecting(bytes.known, { form: "bytes" }), bigEndian: !bytes.known?.bigEndian };
      return bytes;
    }
    const rest = args.slice(1);
    const order = rest.map((flag) => flag.getText()).join();
    const name = this.meanings.of(callee);
    if (name === "newLimbs" && args.length === 0) return { holds: "limbs", owner: "new", known: undefined };
    if (name === "modulo" && this.named(rest) === "MODULUS") {
      return integer({ ...expecting(first(), { form: "an integer" }), reduced: true });
    }
    if (name === "bigIntOfLimbs" && args.length === 1) {
      return integer({ ...expecting(first(), { form: "an element" }), form: "an integer" });
    }
    if (name === "readWords" && args.length === 0) {
      return integer({ ...expecting(this.buffer.known, { form: "bytes", bigEndian: false }), form: "an integer" });
    }
    if (name === "bufferBytes" && (order === "true" || order === "false")) {
      const source = this.value(args[0] as ts.Expression, locals);
      if (source === this.buffer) notUnderstood(node, PROBLEM);
      return this.fillBuffer(expecting(source.known, { form: "bytes", bigEndian: order === "true" }));
    }
    if (name === "bufferedBytes" && this.named(args) === "scaleBits,BYTES") {
      const known = expecting(this.buffer.known, { form: "scaled bytes", bigEndian: false });
      return { holds: "bytes", owner: "new", known: { ...known, form: "bytes" } };
    }
    const declaration = name === undefined ? resolve(identifierName(callee) ?? "", callee) : undefined;
    if (!declaration || !ts.isFunctionDeclaration(declaration)) notUnderstood(node, PROBLEM);
    return this.call(
      declaration,
      args.map((arg) => this.value(arg, locals)),
    );
  }

  /** A name from outside the function: a power of R, the buffer, scratch, or an element that was made beforehand. */
  private constant(node: ts.Identifier): Slot {
    const name = this.meanings.of(node);
    if (name === "BYTE_BUFFER") return this.buffer;
    const { stored } = this.setting;
    const power = { R2_MOD_M: 2, storedSquare: 2 * stored, storedFactor: stored }[name ?? ""];
    if (power !== undefined)
      return integer({ form: "an integer", ofInput: false, power, reduced: name !== "storedFactor" });
    const declaration = resolve(node.text, node);
    const made = this.outer.get(declaration);
    if (made) return made;
    const initializer = declaration && this.meanings.initializerOf(declaration);
    if (!initializer) notUnderstood(node, PROBLEM);
    const beforehand = new Follower(this.meanings, this.layout, this.setting);
    beforehand.steps = this.steps;
    const { holds, owner, known } = located(initializer, () => beforehand.value(initializer, new Map()));
    if (owner !== "new") notUnderstood(initializer, "this shares its array");
    const slot: Slot = { holds, known, owner: known ? "fixed" : "scratch" };
    this.outer.set(declaration, slot);
    return slot;
  }

  private fillBuffer(known: Known): Slot {
    this.buffer.known = { ...known, form: this.setting.sized ? "padded bytes" : "bytes", bigEndian: false };
    return this.buffer;
  }

  private named(args: readonly ts.Expression[]): string {
    return args.map((arg) => this.meanings.of(arg)).join();
  }
}

/** Gives a violation that has no line that of a node. */
function located<Result>(node: ts.Node, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof Violation) || error.line !== undefined) throw error;
    throw new Violation(error.property, error.message, lineOf(node));
  }
}

/**
 * Proves that a conversion, made of proved kernels and trusted helpers, gives what `CONVERSIONS` says.
 * @throws Violation
 */
export function proveConversion(
  meanings: Meanings,
  layout: Layout,
  stored: 0 | 1,
  conversion: ts.FunctionDeclaration,
): void {
  const [given, due] = CONVERSIONS[conversion.name?.text ?? ""]?.(stored) ?? notUnderstood(conversion);
  const follower = new Follower(meanings, layout, { sized: layout.modulus === undefined, stored });
  const result = follower.call(conversion, [{ holds: "bigint", owner: "fixed", known: given }]);
  located(conversion, () => expecting(result.known, due));
  if (result.owner !== "new") notUnderstood(conversion, "this returns an array that is not its own");
}
