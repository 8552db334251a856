import type { LaneType } from "./layout.js";

/** A small integer times one operand, or ± the Montgomery product of two. */
export interface LaneTerm {
  readonly coefficient: number;
  readonly factors: readonly [string] | readonly [string, string];
}

export interface LaneParameter {
  readonly name: string;
  readonly type: LaneType;
  readonly isRead: boolean;
  /** What the kernel leaves here is congruent to this sum over the values on entry. */
  readonly result?: readonly LaneTerm[];
}

/** What a lane kernel has to do. The builders play no part in it, so it can judge any binary. */
export interface LaneOperation {
  readonly name: string;
  readonly parameters: readonly LaneParameter[];
}

const TERM = /([+-])([a-z])([a-z])?/g;

function termsOf(spelling: string): LaneTerm[] {
  return [...spelling.matchAll(TERM)].map(([, sign, left = "", right]) => ({
    coefficient: sign === "-" ? -1 : 1,
    factors: right === undefined ? [left] : [left, right],
  }));
}

/** Such as `+ab-cc+2d`, for messages. */
export function spellTerms(terms: readonly LaneTerm[]): string {
  const spell = ({ coefficient, factors }: LaneTerm): string =>
    `${coefficient < 0 ? "-" : "+"}${Math.abs(coefficient) === 1 ? "" : Math.abs(coefficient)}${factors.join("")}`;
  return terms.map(spell).join("");
}

function input(name: string, type: LaneType = "Element"): LaneParameter {
  return { name, type, isRead: true };
}

function output(spelling: string): LaneParameter {
  return { name: "out", type: "Element", isRead: false, result: termsOf(spelling) };
}

function updated(name: string, spelling: string): LaneParameter {
  return { ...input(name, "Loose"), result: termsOf(spelling) };
}

export const ENTRY_OPERATIONS: readonly LaneOperation[] = [
  { name: "add", parameters: [output("+a+b"), input("a"), input("b")] },
  { name: "sub", parameters: [output("+a-b"), input("a"), input("b")] },
  { name: "mul", parameters: [output("+ab"), input("a", "Loose"), input("b")] },
];

export const TRANSFORM_OPERATIONS: readonly LaneOperation[] = [
  { name: "butterfly", parameters: [updated("x", "+x+yw"), updated("y", "+x-yw"), input("w")] },
  { name: "plainButterfly", parameters: [updated("x", "+x+y"), updated("y", "+x-y")] },
  { name: "settle", parameters: [output("+a"), input("a", "Loose")] },
];
