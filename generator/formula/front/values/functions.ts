import { ts } from "ts-morph";
import { intrinsic } from "../library/intrinsics.js";
import type { Machine } from "../machine.js";
import type { Scope } from "../syntax/scope.js";
import { HIDDEN, newObject, READ_ONLY, structure } from "./structure.js";
import type { Aggregate, Class, Closure, FunctionSyntax, Value } from "./value.js";

/** A function's `name`: its own, or that of the variable or field that it is written for. */
export function functionName({ name, parent }: FunctionSyntax | ts.ClassLikeDeclaration): string {
  const isGiven =
    ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent);
  const isAssigned = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const node = name ?? (isGiven ? parent.name : isAssigned ? parent.left : undefined);
  return node && (ts.isMemberName(node) || ts.isStringLiteral(node)) ? node.text : "";
}

export function parametersOf({ parameters }: FunctionSyntax): readonly ts.ParameterDeclaration[] {
  const name = parameters[0]?.name;
  return name && ts.isIdentifier(name) && name.text === "this" ? parameters.slice(1) : parameters;
}

export function constructorOf({ members }: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
}

/** A function's `length`. */
export function arity(syntax: FunctionSyntax | ts.ClassLikeDeclaration): number {
  const own = ts.isClassLike(syntax) ? constructorOf(syntax) : syntax;
  const parameters = own ? parametersOf(own) : [];
  const first = parameters.findIndex(({ initializer, dotDotDotToken }) => initializer ?? dotDotDotToken);
  return first < 0 ? parameters.length : first;
}

export function isConstructor({ syntax }: Closure): boolean {
  return ts.isFunctionDeclaration(syntax) || ts.isFunctionExpression(syntax);
}

export function newClosure(scope: Scope, syntax: FunctionSyntax, home?: Value): Closure {
  const { machine } = scope;
  return { kind: "closure", syntax, scope, born: machine.isExtended ? machine.clock++ : machine.clock - 1, home };
}

/** Makes an object as if at an earlier time. */
export function backdated(machine: Machine, born: number, make: () => Aggregate): Aggregate {
  const { clock } = machine;
  machine.clock = born;
  try {
    return make();
  } finally {
    machine.clock = clock;
  }
}

/** A function as an object. It is made on first use, as it was when the function was. */
export function propertiesOf(machine: Machine, owner: Closure | Class): Aggregate {
  if (owner.kind === "class") return owner.properties;
  const object = (prototype: Value, fields: readonly (readonly [string, number, Value])[]): Aggregate =>
    backdated(machine, owner.born ?? 0, () =>
      newObject(
        machine,
        structure(machine, prototype, new Map(fields.map(([key, flags]) => [key, flags]))),
        fields.map(([, , value]) => value),
      ),
    );
  owner.properties ??= object(intrinsic(Function.prototype), [
    ["name", HIDDEN | READ_ONLY, functionName(owner.syntax)],
    ...(isConstructor(owner)
      ? [["prototype", HIDDEN, object(undefined, [["constructor", HIDDEN, owner]])] as const]
      : []),
  ]);
  return owner.properties;
}
