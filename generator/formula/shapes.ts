import type { Formula, Shape } from "./program.js";

export type Leaf = Exclude<Shape, { kind: "list" | "object" }>;

/** The parts of a list or an object, by index or name. */
export function partsOf(shape: Shape): [key: number | string, part: Shape][] {
  if (shape.kind === "list") return [...shape.items.entries()];
  return shape.kind === "object" ? shape.fields.map(({ name, shape: part }) => [name, part]) : [];
}

export function leavesOf(shape: Shape): Leaf[] {
  return shape.kind === "list" || shape.kind === "object"
    ? partsOf(shape).flatMap(([, part]) => leavesOf(part))
    : [shape];
}

/** The slots and variables through which values go in or come out. */
export interface Ports {
  readonly slots: readonly number[];
  readonly variables: readonly number[];
}

function portsOf(leaves: readonly Leaf[]): Ports {
  return {
    slots: [...new Set(leaves.flatMap((leaf) => ("slot" in leaf ? leaf.slot : [])))],
    variables: [...new Set(leaves.flatMap((leaf) => ("variable" in leaf ? leaf.variable : [])))],
  };
}

function argumentLeaves({ parameters }: Formula): Leaf[] {
  return parameters.flatMap(({ shape }) => leavesOf(shape));
}

export function inputsOf(formula: Formula): Ports {
  return portsOf(argumentLeaves(formula));
}

export function outputsOf({ result }: Formula): Ports {
  return portsOf(leavesOf(result));
}

/** The type of each `Uint8Array` or `Int8Array` argument, in order. */
export function byteArraysOf(formula: Formula): ("Uint8Array" | "Int8Array")[] {
  return argumentLeaves(formula).flatMap((leaf) => ("array" in leaf ? leaf.kind : []));
}

/** What a module exports for a formula. */
export function exportsOf({ name }: Formula): string[] {
  return [name, `${name}Into`];
}

/** Whether a module with these exports, or with all, has the formula. */
export function isWanted(formula: Formula, only: readonly string[] | undefined): boolean {
  return only === undefined || [...exportsOf(formula), `${formula.name}Each`].some((name) => only.includes(name));
}
