import { ts } from "ts-morph";
import { at } from "../../../ir/at.js";
import type { Formula } from "../../program.js";
import type { Step } from "../graph.js";
import { lower } from "../lower/index.js";
import { originOf, quote, refuse } from "../refusal.js";
import { call } from "../syntax/calls.js";
import type { Closure } from "../values/value.js";
import { Leaves } from "./leaves.js";
import type { TypeContext } from "./names.js";
import { readType } from "./types.js";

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
  const rollBack = machine.checkpoint();
  const code: Step[] = [];
  Object.assign(machine.now, { site: syntax, code });
  const leaves = new Leaves(machine);
  const names = parameterNames(syntax.parameters);
  const inputs = syntax.parameters.map((parameter, index) => {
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
    return { name: at(names, index), ...leaves.argument(readType(context, parameter.type), own) };
  });
  const value = call(
    machine,
    closure,
    inputs.map((input) => input.value),
  );
  const result = leaves.result(value, syntax.type && readType(context, syntax.type));
  code.push({ kind: "edge", code: [], moves: leaves.moves });
  const lowered = lower(machine, code, inputs, result);
  rollBack();
  return {
    name,
    origin: originOf(syntax),
    documentation: documentationOf(site) ?? documentationOf(syntax),
    ...lowered,
  };
}
