import { ts } from "ts-morph";
import { at } from "../../../ir/at.js";
import type { Formula } from "../../program.js";
import { originOf, quote, refuse } from "../refusal.js";
import type { Closure } from "../values/value.js";
import { compileFunction } from "./function.js";
import type { TypeContext } from "./names.js";
import { readType, type Type } from "./types.js";

function documentationOf(node: ts.Node): string | undefined {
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

function parameterNames(parameters: readonly ts.ParameterDeclaration[]): string[] {
  const taken = new Set(parameters.flatMap(({ name }) => (ts.isIdentifier(name) ? [name.text] : [])));
  return parameters.map(({ name }, index) => {
    if (ts.isIdentifier(name)) return name.text;
    let fresh = `argument${index + 1}`;
    while (taken.has(fresh)) fresh += "_";
    return fresh;
  });
}

/** Compiles one exported function, and leaves the machine as it found it. */
export function readExport(context: TypeContext, name: string, closure: Closure, site: ts.Node): Formula {
  const { machine } = context;
  const { syntax } = closure;
  const names = parameterNames(syntax.parameters);
  const parameters = syntax.parameters.map((parameter, index) => {
    if (parameter.initializer || parameter.questionToken || parameter.dotDotDotToken) {
      refuse(
        parameter,
        `an exported function takes a fixed list of arguments, and so not ${quote(parameter)}.`,
        "Make the parameter a required one.",
      );
    }
    if (!parameter.type)
      refuse(
        parameter,
        `${quote(parameter)} has no type.`,
        "Give each parameter of an exported function one, as in (x: bigint).",
      );
    const own = ts.isIdentifier(parameter.name) ? parameter.name.text : undefined;
    return { name: at(names, index), own, type: readType(context, parameter.type) };
  });
  const result = (): Type | undefined => syntax.type && readType(context, syntax.type);
  const lowered = compileFunction(machine, closure, { site: syntax, parameters, result });
  return {
    name,
    origin: originOf(syntax),
    documentation: documentationOf(site) ?? documentationOf(syntax),
    ...lowered,
  };
}
