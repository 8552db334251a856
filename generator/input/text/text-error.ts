import { InputError } from "../../common/errors.js";

/** Bad input at a known place. `problem` never quotes more than a character or a short word, as the text may be secret. */
export class TextError extends InputError {
  /** The index of the offending character. */
  readonly offset: number;

  constructor(offset: number, problem: string, hint?: string) {
    super(problem, hint);
    this.offset = offset;
  }
}

/** The 1-based line and column of an index. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|[\n\v]/);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}
