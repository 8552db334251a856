import { ts } from "ts-morph";
import { TYPED_ARRAYS } from "../../program.js";
import { LIMITS } from "../limits.js";
import type { Type } from "./types.js";

const { TypeFlags, SymbolFlags } = ts;
const MAX_DEPTH = 32;
const ALLOWED =
  "Use bigint, number, boolean and typed arrays, and arrays, tuples and objects of them with nothing optional.";

const PRIMITIVES = [
  ["bigint", TypeFlags.BigIntLike],
  ["boolean", TypeFlags.BooleanLike],
  ["number", TypeFlags.NumberLike],
] as const;

/** A type that no argument may have, with why not. */
export class Unfit {
  readonly what: string;
  readonly hint: string;

  constructor(what: string, hint = ALLOWED) {
    this.what = what;
    this.hint = hint;
  }
}

function spelling(type: Type): string {
  return JSON.stringify(type, (key, part) => (key === "site" ? undefined : part instanceof Map ? [...part] : part));
}

/** Turns the types of TypeScript's checker into ours, or throws `Unfit`. */
export class TypeReader {
  private readonly checker: ts.TypeChecker;
  private readonly site: ts.Node;
  private count = 0;

  constructor(checker: ts.TypeChecker, site: ts.Node) {
    this.checker = checker;
    this.site = site;
  }

  private unfit(type: ts.Type, hint?: string): never {
    const unknown = "It may come from a package that has no types: write the type out.";
    throw new Unfit(`\`${this.checker.typeToString(type).slice(0, 80)}\``, type.flags & TypeFlags.Any ? unknown : hint);
  }

  /** A primitive or a list. In an intersection, the other parts are brands. */
  private simple(type: ts.Type, depth: number): Type | undefined {
    const { checker, site } = this;
    const [kind] = PRIMITIVES.find(([, flags]) => type.flags & flags) ?? [];
    if (kind) return { kind };
    const name = type.getSymbol()?.name === "Buffer" ? "Uint8Array" : type.getSymbol()?.name;
    const typed = TYPED_ARRAYS.find((one) => one === name);
    if (typed)
      return typed === "Uint8Array" || typed === "Int8Array" ? { kind: typed } : { kind: "typed", type: typed, site };
    if (!checker.isArrayType(type) && !checker.isTupleType(type)) return undefined;
    const { target } = type as ts.TupleTypeReference;
    if (target.elementFlags?.some((flag) => flag !== ts.ElementFlags.Required)) this.unfit(type);
    const items = checker.getTypeArguments(type as ts.TypeReference).map((item) => this.read(item, depth + 1));
    return checker.isTupleType(type) ? { kind: "tuple", items } : { kind: "array", item: items[0] as Type, site };
  }

  private object(type: ts.Type, depth: number): Type {
    const { checker } = this;
    if (
      (type.isIntersection() ? type.types : [type]).some((part) => (part.getSymbol()?.flags ?? 0) & SymbolFlags.Class)
    )
      this.unfit(type, "It is a class. Take its fields as a plain object, and make the instance inside the function.");
    if (checker.getIndexInfosOfType(type).length > 0)
      this.unfit(type, 'Name its keys, as in Record<"x" | "y", bigint>.');
    if (type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0) this.unfit(type);
    const fields = new Map<string, Type>();
    for (const property of checker.getPropertiesOfType(type)) {
      const part = checker.getNonNullableType(checker.getTypeOfSymbol(property));
      const isMark =
        part.flags & (TypeFlags.Never | TypeFlags.ESSymbolLike | TypeFlags.StringLiteral | TypeFlags.BooleanLiteral);
      if (String(property.escapedName).startsWith("__@") || (isMark && /^_|brand/i.test(property.name))) continue;
      if (property.flags & (SymbolFlags.Optional | SymbolFlags.Method) || property.name === "__proto__")
        this.unfit(type);
      fields.set(property.name, this.read(checker.getTypeOfSymbol(property), depth + 1));
    }
    return { kind: "object", fields };
  }

  read(given: ts.Type, depth = 0): Type {
    if (depth > MAX_DEPTH || ++this.count > 4 * LIMITS.leaves)
      throw new Unfit("a type that is so large, or that holds itself");
    const type = given.flags & TypeFlags.Instantiable ? (this.checker.getBaseConstraintOfType(given) ?? given) : given;
    if (type.isUnion()) {
      const parts = type.types.map((part) =>
        part.flags & (TypeFlags.Undefined | TypeFlags.Null | TypeFlags.StringLike)
          ? this.unfit(type)
          : this.read(part, depth + 1),
      );
      if (new Set(parts.map(spelling)).size > 1)
        this.unfit(type, "Export a function that takes one of these types, and calls it.");
      return parts[0] as Type;
    }
    const parts = type.isIntersection() ? type.types : [type];
    const simple = parts.flatMap((part) => this.simple(part, depth) ?? []);
    if (new Set(simple.map(spelling)).size > 1) this.unfit(type, "Write it as one array or tuple.");
    return (
      simple[0] ?? (parts.every(({ flags }) => flags & TypeFlags.Object) ? this.object(type, depth) : this.unfit(given))
    );
  }
}
