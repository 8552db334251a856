import type { ts } from "ts-morph";
import { InputError } from "../../common/errors.js";
import type { Origin } from "../program.js";

/** Why something cannot be compiled, and what to write. */
export interface Reason {
  readonly problem: string;
  readonly hint: string;
  /** Starts the function again in a way that avoids it. */
  readonly remedy?: () => never;
}

/** Another way to compile the same code, such as unrolling a loop, may avoid a refusal. */
export class Refusal extends InputError {
  /** The calls that it has passed on its way out, the innermost first. */
  readonly calls: ts.Node[] = [];
}

export class TooLarge extends Refusal {}

export function placeIn(path: string, text: string, position: number): string {
  const lines = text.slice(0, position).split("\n");
  return `${path}:${lines.length}:${(lines.at(-1) ?? "").length + 1}`;
}

const shownNames = new WeakMap<ts.SourceFile, string>();

/** Messages name a file from the working folder. A module names it by `fileName`, which is the same on every machine. */
export function showAs(file: ts.SourceFile, name: string): void {
  shownNames.set(file, name);
}

const files = new WeakMap<ts.Node, ts.SourceFile>();

/** `getSourceFile` climbs the whole tree each time, which takes quadratic time over a long sum. */
function fileOf(node: ts.Node): ts.SourceFile {
  const path: ts.Node[] = [];
  let top = node;
  for (; top.parent && !files.has(top); top = top.parent) path.push(top);
  const file = files.get(top) ?? top.getSourceFile();
  for (const below of path) files.set(below, file);
  return file;
}

function positionOf(node: ts.Node): Origin & { readonly column: number } {
  const file = fileOf(node);
  const { line, character } = file.getLineAndCharacterOfPosition(node.getStart(file));
  return { file: file.fileName, line: line + 1, column: character + 1 };
}

export function placeOf(node: ts.Node): string {
  const { file, line, column } = positionOf(node);
  return `${shownNames.get(fileOf(node)) ?? file}:${line}:${column}`;
}

export function originOf(node: ts.Node): Origin {
  const { file, line } = positionOf(node);
  return { file, line };
}

/** The texts of built-ins, which a user cannot look at. What is refused in one is reported at its call. */
export const BUILT_IN_FILES = new WeakSet<ts.SourceFile>();
const inBuiltIns = new WeakMap<Refusal, Reason>();

export function isInBuiltIn(node: ts.Node): boolean {
  return BUILT_IN_FILES.has(fileOf(node));
}

export function refuse(node: ts.Node, problem: string, hint: string): never {
  const refusal = new Refusal(`${placeOf(node)}: ${problem}`, hint);
  if (isInBuiltIn(node)) inBuiltIns.set(refusal, { problem, hint });
  throw refusal;
}

/** Runs the call at `site`, so that a refusal inside it can say how it was reached. */
export function calledAt<T>(site: ts.Node, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Refusal) || isInBuiltIn(site)) throw error;
    const inner = inBuiltIns.get(error);
    if (inner) refuse(site, `in ${quote(site)}, ${inner.problem}`, inner.hint);
    error.calls.push(site);
    throw error;
  }
}

/** The start of a node's text, on one line and in backquotes. */
export function quote(node: ts.Node): string {
  const text = node.getText().slice(0, 200).replace(/\s+/g, " ");
  return `\`${text.length > 40 ? `${text.slice(0, 37)}...` : text}\``;
}

/** It is no `Refusal`, since every level of the recursion would try another way. */
export function tooDeep(node: ts.Node): InputError {
  return new InputError(`${placeOf(node)}: this recursion goes too deep to be unrolled.`, "Write it as a loop.");
}
