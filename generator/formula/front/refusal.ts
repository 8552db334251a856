import type { ts } from "ts-morph";
import { InputError } from "../../common/errors.js";
import type { Origin } from "../program.js";

/** Why something cannot be compiled, and what to write. */
export interface Reason {
  readonly problem: string;
  readonly hint: string;
}

/** Another way to compile the same code, such as unrolling a loop, may avoid a refusal. */
export class Refusal extends InputError {}

export class TooLarge extends Refusal {}

export function placeIn(file: ts.SourceFile, position: number): string {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return `${file.fileName}:${line + 1}:${character + 1}`;
}

export function placeOf(node: ts.Node): string {
  return placeIn(node.getSourceFile(), node.getStart());
}

export function originOf(node: ts.Node): Origin {
  const file = node.getSourceFile();
  return { file: file.fileName, line: file.getLineAndCharacterOfPosition(node.getStart(file)).line + 1 };
}

export function refuse(node: ts.Node, problem: string, hint: string): never {
  throw new Refusal(`${placeOf(node)}: ${problem}`, hint);
}

/** The start of a node's text, on one line and in backquotes. */
export function quote(node: ts.Node): string {
  const text = node.getText().slice(0, 200).replace(/\s+/g, " ");
  return `\`${text.length > 40 ? `${text.slice(0, 37)}...` : text}\``;
}
