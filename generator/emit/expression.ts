export const PRECEDENCE = { bitwise: 0, sum: 1, product: 2, atom: 3 } as const;

/** The text of a value, and how tightly it binds. */
export interface Expression {
  readonly text: string;
  readonly precedence: number;
  /** Set when the text gives a 32-bit integer whatever its operands are. */
  readonly isInt32?: boolean | undefined;
}

export function atom(text: string): Expression {
  return { text, precedence: PRECEDENCE.atom };
}

/** The text as an operand that has to bind at least this tightly. */
export function bound({ text, precedence }: Expression, least: number): string {
  return precedence < least ? `(${text})` : text;
}

export function bitwise(left: Expression, operator: "|" | "&" | "<<" | ">>", right: number): Expression {
  const text = `${bound(left, PRECEDENCE.atom)} ${operator} ${operator === "&" ? `0x${right.toString(16)}` : right}`;
  return { text, precedence: PRECEDENCE.bitwise, isInt32: true };
}
