import type { Origin } from "../../formula/program.js";
import { tokensOf } from "../../layout/core-spelling.js";
import { Violation } from "../../proof/violation.js";
import { restored } from "../../spec/quoted-source.js";

/** A line of a quoted program, and its number in the module. */
export interface QuotedLine {
  readonly text: string;
  readonly line: number;
}

interface Token extends QuotedLine {
  readonly origin: Origin;
}

/** After these, JavaScript takes the end of a line for a semicolon. */
const UNBREAKABLE = ["return", "throw", "break"];

/** `file:line`, or `line 12` for the file of `last`. */
export function originIn(comment: string, last: Origin): Origin | undefined {
  const [, file, line] = /^(?:(.*):|line )(\d+)$/.exec(comment.trim()) ?? [];
  return line === undefined ? undefined : { file: file === undefined ? last.file : restored(file), line: Number(line) };
}

/** Goes through the tokens of a quoted core program. */
export class Cursor {
  private readonly tokens: Token[] = [];
  private position = 0;

  constructor(lines: readonly QuotedLine[]) {
    let origin: Origin = { file: "", line: 0 };
    for (const { text, line } of lines) {
      const words = tokensOf(text);
      if (words.at(-1)?.startsWith("//")) origin = originIn(words.pop()?.slice(2) ?? "", origin) ?? origin;
      if (UNBREAKABLE.includes(words.at(-1) ?? "")) throw new Violation("syntax", "a statement is cut short", line);
      for (const word of words) this.tokens.push({ text: word, line, origin });
    }
  }

  /** The place in the source of what comes next. */
  get origin(): Origin {
    return (this.tokens[this.position] ?? this.fail("it ends too soon")).origin;
  }

  words(): Set<string> {
    return new Set(this.tokens.map(({ text }) => text));
  }

  /** The empty string at the end. */
  peek(ahead = 0): string {
    return this.tokens[this.position + ahead]?.text ?? "";
  }

  next(): string {
    return (this.tokens[this.position++] ?? this.fail("it ends too soon")).text;
  }

  /** Moves past these tokens if they all come next. */
  take(...words: readonly string[]): boolean {
    const found = words.every((word, ahead) => this.peek(ahead) === word);
    if (found) this.position += words.length;
    return found;
  }

  expect(...words: readonly string[]): void {
    if (!this.take(...words)) this.fail(`\`${words.join(" ")}\` should come next`);
  }

  /** What `read` gives, after which these tokens must come. */
  before<Value>(value: Value, ...words: readonly string[]): Value {
    this.expect(...words);
    return value;
  }

  match(pattern: RegExp, what: string): string {
    return pattern.test(this.peek()) ? this.next() : this.fail(`${what} should come next`);
  }

  oneOf<Word extends string>(words: readonly Word[]): Word {
    return words.find((word) => this.take(word)) ?? this.fail(`one of ${words.join(", ")} should come next`);
  }

  /** Items with commas between them, up to and past `end`. */
  list<Item>(end: string, item: (index: number) => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(end)) {
      items.push(item(items.length));
      if (this.peek() !== end) this.expect(",");
    }
    return items;
  }

  name(): string {
    return this.match(/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u, "a name");
  }

  integer(): number {
    const value = (this.take("-") ? -1 : 1) * Number(this.match(/^(?:0|[1-9]\d*)$/, "an integer"));
    return (value | 0) === value ? value | 0 : this.fail("an integer has more than 32 bits");
  }

  count(): number {
    const value = this.integer();
    return value >= 0 ? value : this.fail("a count is negative");
  }

  bigint(): bigint {
    return (this.take("-") ? -1n : 1n) * BigInt(this.match(/^(?:0|[1-9]\d*|0x[\da-f]+)n$/, "a bigint").slice(0, -1));
  }

  string(): string {
    return JSON.parse(this.match(/^"(?:[^"\\\p{Cc}]|\\["\\bfnrt]|\\u[\da-f]{4})*"$/u, "a string")) as string;
  }

  fail(problem: string, property: "syntax" | "constants" = "syntax"): never {
    const line = (this.tokens[this.position] ?? this.tokens.at(-1))?.line;
    throw new Violation(property, `in the core program, ${problem}`, line);
  }
}
