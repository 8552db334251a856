import type { Formula, Shape } from "./program.js";

export type Leaf = Exclude<Shape, { kind: "list" | "object" }>;

export type ArrayShape = Extract<Shape, { kind: "array" }>;

export function isInteger(shape: Shape): shape is Extract<Shape, { kind: "number" | "boolean" }> {
  return shape.kind === "number" || shape.kind === "boolean";
}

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

/** The slots, variables and exacts through which values go in or come out. An array's handle is in a variable. */
export interface Ports {
  readonly slots: readonly number[];
  readonly variables: readonly number[];
  readonly exacts: readonly number[];
}

function portsOf(leaves: readonly Leaf[]): Ports {
  return {
    slots: [...new Set(leaves.flatMap((leaf) => ("slot" in leaf ? leaf.slot : [])))],
    variables: [...new Set(leaves.flatMap((leaf) => ("variable" in leaf ? leaf.variable : [])))],
    exacts: [...new Set(leaves.flatMap((leaf) => ("exact" in leaf ? leaf.exact : [])))],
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

/** The arrays of run-time length among a formula's arguments and then its results, without those inside others. */
export function arraysOf(formula: Formula): ArrayShape[] {
  return [...argumentLeaves(formula), ...leavesOf(formula.result)].filter((leaf) => leaf.kind === "array");
}

/** Whether a module with vectors has `fEach`. */
export function hasEach(formula: Formula): boolean {
  return arraysOf(formula).length === 0;
}

/** The wrappers that cannot serve a formula, each with the reason. */
export function missingWrappers(formula: Formula): { name: string; reason: string }[] {
  const reason = "it takes or returns an array of run-time length, and an entry of a vector is one residue";
  return hasEach(formula) ? [] : [{ name: `${formula.name}Each`, reason }];
}

/** What a module exports for a formula. */
export function exportsOf({ name }: Formula): string[] {
  return [name, `${name}Into`];
}

/** Whether a module with these exports, or with all, has the formula. */
export function isWanted(formula: Formula, only: readonly string[] | undefined): boolean {
  return only === undefined || [...exportsOf(formula), `${formula.name}Each`].some((name) => only.includes(name));
}
