import { ts } from "ts-morph";
import { at } from "../../../ir/at.js";
import { quote, refuse } from "../refusal.js";
import type { Declared } from "./function.js";
import type { TypeContext } from "./names.js";
import { readType, type Type } from "./types.js";

export interface Signature extends Declared {
  readonly documentation: string | undefined;
}

export function documentationOf(node: ts.Node): string | undefined {
  const comment = ts.getJSDocCommentsAndTags(node).filter(ts.isJSDoc).at(-1);
  const lines = comment
    ?.getSourceFile()
    .text.slice(comment.pos + 3, comment.end - 2)
    .split("\n");
  return (
    lines
      ?.map((line) => line.replace(/^\s*\* ?/, "").trimEnd())
      .join("\n")
      .trim() || undefined
  );
}

/** Gives each parameter that has no name one that no other has. */
export function named(parameters: readonly { own: string | undefined; type: Type }[]): Signature["parameters"] {
  const taken = new Set(parameters.map(({ own }) => own));
  return parameters.map(({ own, type }, index) => {
    let fresh = `argument${index + 1}`;
    while (taken.has(fresh)) fresh += "_";
    return { name: own ?? fresh, own, type };
  });
}

export function checkRequired(parameter: ts.ParameterDeclaration, site: ts.Node = parameter): void {
  if (!parameter.initializer && !parameter.questionToken && !parameter.dotDotDotToken) return;
  refuse(
    site,
    `an exported function takes a fixed list of arguments, and so not ${quote(parameter)}.`,
    "Export a function with required parameters that calls it.",
  );
}

export function refuseUntyped(site: ts.Node, name: string): never {
  return refuse(
    site,
    `${ts.isParameter(site) ? quote(site) : `the parameter \`${name}\``} has no type.`,
    "Give each parameter of an exported function one, as in (x: bigint), or @param {bigint} x in JavaScript.",
  );
}

/** The signature that a function's own annotations spell out. `site` is where it is exported. */
export function declaredSignature(context: TypeContext, syntax: ts.SignatureDeclaration, site: ts.Node): Signature {
  const types = syntax.parameters.map((parameter) => {
    checkRequired(parameter);
    return readType(context, parameter.type ?? refuseUntyped(parameter, ""));
  });
  return {
    site: syntax,
    documentation: documentationOf(site) ?? documentationOf(syntax),
    parameters: named(
      syntax.parameters.map(({ name }, index) => ({
        own: ts.isIdentifier(name) ? name.text : undefined,
        type: at(types, index),
      })),
    ),
    result: () => syntax.type && readType(context, syntax.type),
  };
}
