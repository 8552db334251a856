import { ts } from "ts-morph";
import { at } from "../../../ir/at.js";
import type { TypedArrayName } from "../../program.js";
import { declarationsOf, type TypeContext, type TypeDeclaration } from "./names.js";

/** What a type says. `other` is one that no argument may have, or one that only TypeScript's checker can read. */
export type Type =
  | { readonly kind: "bigint" | "number" | "boolean" | "Uint8Array" | "Int8Array" }
  | { readonly kind: "typed"; readonly type: TypedArrayName; readonly site: ts.Node }
  | { readonly kind: "tuple"; readonly items: readonly Type[] }
  | { readonly kind: "array"; readonly item: Type; readonly site: ts.Node }
  | { readonly kind: "object"; readonly fields: ReadonlyMap<string, Type> }
  | { readonly kind: "other"; readonly site: ts.Node };

type Arguments = ReadonlyMap<TypeDeclaration, Type>;

const { SyntaxKind } = ts;

const KEYWORDS: ReadonlyMap<ts.SyntaxKind, "bigint" | "number" | "boolean"> = new Map([
  [SyntaxKind.BigIntKeyword, "bigint"],
  [SyntaxKind.BigIntLiteral, "bigint"],
  [SyntaxKind.NumberKeyword, "number"],
  [SyntaxKind.NumericLiteral, "number"],
  [SyntaxKind.BooleanKeyword, "boolean"],
  [SyntaxKind.TrueKeyword, "boolean"],
  [SyntaxKind.FalseKeyword, "boolean"],
] as const);

function other(site: ts.Node): Type {
  return { kind: "other", site };
}

/** The fields of all the parts, where a later one wins. */
function combined(parts: readonly Type[], site: ts.Node): Type {
  const objects = parts.filter((part) => part.kind === "object");
  if (objects.length < parts.length) return parts.find(({ kind }) => kind === "other") ?? other(site);
  return { kind: "object", fields: new Map(objects.flatMap(({ fields }) => [...fields])) };
}

function membersType(context: TypeContext, members: readonly ts.TypeElement[], args: Arguments): Type {
  const fields = new Map<string, Type>();
  for (const member of members) {
    if (!ts.isPropertySignature(member) || !member.type || member.questionToken) return other(member);
    if ((!ts.isIdentifier(member.name) && !ts.isStringLiteral(member.name)) || member.name.text === "__proto__")
      return other(member);
    fields.set(member.name.text, readType(context, member.type, args));
  }
  return { kind: "object", fields };
}

function declaredType(
  context: TypeContext,
  declaration: ts.TypeAliasDeclaration | ts.InterfaceDeclaration,
  given: readonly Type[],
): Type {
  const args = new Map<TypeDeclaration, Type>();
  for (const [index, parameter] of (declaration.typeParameters ?? []).entries()) {
    args.set(
      parameter,
      given[index] ?? (parameter.default ? readType(context, parameter.default, args) : other(parameter)),
    );
  }
  if (ts.isTypeAliasDeclaration(declaration)) return readType(context, declaration.type, args);
  const bases = (declaration.heritageClauses ?? []).flatMap(({ types }) =>
    types.map((base) => readType(context, base, args)),
  );
  return combined([...bases, membersType(context, declaration.members, args)], declaration.name);
}

function namedType(context: TypeContext, node: ts.NodeWithTypeArguments, name: ts.Node, args: Arguments): Type {
  if (!ts.isIdentifier(name)) return other(node);
  const given = (node.typeArguments ?? []).map((argument) => readType(context, argument, args));
  const types = declarationsOf(context, name).map((declaration) =>
    ts.isTypeParameterDeclaration(declaration)
      ? (args.get(declaration) ?? other(node))
      : declaredType(context, declaration, given),
  );
  if (types.length > 0) return types.length === 1 ? at(types, 0) : combined(types, node);
  const [first] = given;
  if (name.text === "Uint8Array" || name.text === "Int8Array") return { kind: name.text };
  if (first && (name.text === "Array" || name.text === "ReadonlyArray"))
    return { kind: "array", item: first, site: node };
  return first && name.text === "Readonly" ? first : other(node);
}

function readBare(context: TypeContext, node: ts.TypeNode, args: Arguments): Type {
  const read = (inner: ts.TypeNode): Type => readType(context, inner, args);
  const literal = ts.isLiteralTypeNode(node) ? node.literal : node;
  const keyword = KEYWORDS.get((ts.isPrefixUnaryExpression(literal) ? literal.operand : literal).kind);
  if (keyword) return { kind: keyword };
  if (ts.isParenthesizedTypeNode(node)) return read(node.type);
  if (ts.isTypeOperatorNode(node) && node.operator === SyntaxKind.ReadonlyKeyword) return read(node.type);
  if (ts.isNamedTupleMember(node) && !node.questionToken && !node.dotDotDotToken) return read(node.type);
  if (ts.isArrayTypeNode(node)) return { kind: "array", item: read(node.elementType), site: node };
  if (ts.isTypeLiteralNode(node)) return membersType(context, node.members, args);
  if (ts.isTypeReferenceNode(node)) return namedType(context, node, node.typeName, args);
  if (ts.isExpressionWithTypeArguments(node)) return namedType(context, node, node.expression, args);
  if (ts.isIntersectionTypeNode(node)) {
    const parts = node.types.map(read);
    const names = parts.flatMap((part) => (part.kind === "object" ? [...part.fields.keys()] : []));
    // A field of two parts has both types at once. Format 2 took the later one.
    return context.machine.isFormat2 || new Set(names).size === names.length ? combined(parts, node) : other(node);
  }
  if (ts.isTupleTypeNode(node)) {
    const items = node.elements.flatMap((element) => {
      const spread = ts.isRestTypeNode(element) ? read(element.type) : undefined;
      context.machine.spend(spread?.kind === "tuple" ? spread.items.length : 0);
      return spread?.kind === "tuple" ? spread.items : [read(element)];
    });
    return { kind: "tuple", items };
  }
  if (ts.isUnionTypeNode(node)) {
    const [kind, ...others] = new Set(node.types.map((part) => read(part).kind));
    if (others.length === 0 && (kind === "bigint" || kind === "number" || kind === "boolean")) return { kind };
  }
  return other(node);
}

export function readType(context: TypeContext, node: ts.TypeNode, args: Arguments = new Map()): Type {
  return context.machine.nested(node, () => readBare(context, node, args));
}
