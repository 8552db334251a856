import type { ts } from "ts-morph";
import { InputError } from "../../../common/errors.js";
import { type FormulaSources, isTypeScript } from "../../../spec/formula-sources.js";
import type { Formula } from "../../program.js";
import { Machine } from "../machine.js";
import { originOf } from "../refusal.js";
import type { Value } from "../values/value.js";
import { Checker } from "./checker.js";
import { declaredSignature, type Signature } from "./declared.js";
import { compileFunction } from "./function.js";
import type { Type } from "./types.js";

/** A function that the entry file exports under the name `key`, at `site`. A bound or built-in one has no syntax. */
export interface Exported {
  readonly key: string;
  readonly site: ts.Node;
  readonly syntax: ts.SignatureDeclaration | undefined;
}

function isPlain(type: Type): boolean {
  if (type.kind === "tuple") return type.items.every(isPlain);
  if (type.kind === "object") return [...type.fields.values()].every(isPlain);
  return type.kind === "array" ? isPlain(type.item) : type.kind !== "other";
}

function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Reads a signature from the function's own annotations where they are plain, and asks the checker where not. */
export class Signatures {
  private readonly sources: FormulaSources;
  private checker: Checker | undefined;

  constructor(sources: FormulaSources) {
    this.sources = sources;
  }

  of({ key, site, syntax }: Exported): Signature {
    const checked = (): Signature => {
      this.checker ??= new Checker(this.sources);
      return this.checker.signature(key, site, syntax);
    };
    const machine = Object.assign(new Machine(2n, site), { isFormat2: false });
    if (!syntax || !isTypeScript(syntax.getSourceFile().fileName)) return checked();
    const declared = unlessRefused(() => declaredSignature({ machine, sources: this.sources }, syntax, site));
    if (!declared?.parameters.every(({ type }) => isPlain(type))) return checked();
    const result = unlessRefused(() => ({ type: declared.result() }));
    return { ...declared, result: () => (result ? result.type : unlessRefused(checked)?.result()) };
  }
}

/** Compiles one exported function, and leaves the machine as it found it unless it refuses. */
export function readExport(machine: Machine, name: string, callee: Value, signature: Signature): Formula {
  const { site, documentation } = signature;
  return { name, origin: originOf(site), documentation, ...compileFunction(machine, callee, signature) };
}
