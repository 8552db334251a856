import type { WordLayout } from "../../layout/extensions/layout.js";
import type { NumberType } from "../../layout/extensions/numbers.js";

export interface WordParameter {
  readonly name: string;
  readonly role: "input" | "output" | "both";
  readonly type: NumberType;
  /** Its cells are not the digits of one number: each is a number within the type's interval. */
  readonly scalars?: boolean;
  /** What it has to hold in the end, if that is not `type`. */
  readonly resultType?: NumberType;
}

/** A multiple of a parameter, or of one of its scalars. */
export interface Multiple {
  readonly coefficient: bigint;
  readonly parameter: string;
  readonly index?: number;
}

/** The coefficient times one or two sums of multiples. */
export interface WordTerm {
  readonly coefficient: bigint;
  readonly left: readonly Multiple[];
  readonly right?: readonly Multiple[] | undefined;
}

/** output·2^shift is congruent to the sum of the terms, or equal to it, or to the multiple of 2^shift below it. */
export interface WordResult {
  readonly output: string;
  readonly shift: number;
  readonly relation: "congruent" | "equal" | "floor";
  readonly terms: readonly WordTerm[];
}

/** What a kernel on machine words has to do. An output may be an input of the same type. */
export interface WordContract {
  readonly name: string;
  readonly parameters: readonly WordParameter[];
  readonly results: readonly WordResult[];
  /** An odd modulus, or the layout of the table that holds any odd modulus below 2^bits. */
  readonly modulus?: bigint | WordLayout;
}

export function whole(parameter: string, index?: number): Multiple[] {
  return [{ coefficient: 1n, parameter, ...(index !== undefined && { index }) }];
}

/** `name(out, a)` gives the same integer in another radix. */
export function crossingContract(name: string, from: NumberType, to: NumberType): WordContract {
  return {
    name,
    parameters: [
      { name: "out", role: "output", type: to },
      { name: "a", role: "input", type: from },
    ],
    results: [{ output: "out", shift: 0, relation: "equal", terms: [{ coefficient: 1n, left: whole("a") }] }],
  };
}
