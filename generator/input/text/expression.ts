import { MAX_NESTING } from "../limits.js";
import { bounded, divideExactly, power, shiftLeft } from "./arithmetic.js";
import { TextError } from "./text-error.js";
import { type Token, tokenize } from "./tokens.js";

const CLOSERS: Partial<Record<Token["kind"], Token["kind"]>> = { "(": ")", "{": "}", "[": "]" };

function describe({ kind }: Token): string {
  if (kind === "end") return "the text ends";
  return kind === "number" || kind === "superscript" ? `found a ${kind}` : `found "${kind}"`;
}

/**
 * A recursive-descent evaluator.
 *
 *     expression = product "<<" signed | sum
 *     sum        = product { ("+" | "-") product }
 *     product    = signed { ("*" | "/") signed | signed, when it opens with "(" }
 *     signed     = ("+" | "-") signed | atom [ superscript | ("^" | "**") signed ]
 *     atom       = number | bracketed expression | "pow(" expression "," expression ")"
 */
class Evaluator {
  private readonly tokens: readonly Token[];
  private index = 0;
  private depth = 0;

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  whole(): bigint {
    const value = this.expression();
    this.expect("end", "an operator");
    return value;
  }

  private get next(): Token {
    return this.tokens[this.index] as Token;
  }

  private take(...kinds: Token["kind"][]): Token | undefined {
    return kinds.includes(this.next.kind) ? this.tokens[this.index++] : undefined;
  }

  private expect(kind: Token["kind"], wanted = `"${kind}"`): void {
    if (!this.take(kind)) throw this.syntaxError(wanted);
  }

  private syntaxError(wanted: string): TextError {
    return new TextError(this.next.offset, `Syntax error: expected ${wanted}, but ${describe(this.next)}.`);
  }

  /** C, JavaScript and Python read 1 << 255 - 19 as 1 << 236; Go, Swift and most people do not. */
  private expression(): bigint {
    let value = this.product();
    const shift = this.take("<<");
    if (shift) value = shiftLeft(value, this.signed(), shift.offset);
    else value = this.restOfSum(value);
    if (["+", "-", "*", "/", "<<"].includes(this.next.kind)) {
      throw new TextError(
        this.next.offset,
        "The precedence of << is ambiguous: languages disagree about it.",
        "Add parentheses, as in (1 << 255) - 19.",
      );
    }
    return value;
  }

  private restOfSum(first: bigint): bigint {
    let value = first;
    for (let sign = this.take("+", "-"); sign; sign = this.take("+", "-")) {
      const term = this.product();
      value = bounded(sign.kind === "+" ? value + term : value - term, sign.offset);
    }
    return value;
  }

  private product(): bigint {
    const start = this.index;
    let value = this.signed();
    for (let divided = false; ; ) {
      const { kind, offset } = this.next;
      if (kind === "(") this.checkImpliedProduct(divided, this.index === start + 1);
      else if (!this.take("*", "/")) return value;
      divided = kind === "/";
      value = divided ? divideExactly(value, this.signed(), offset) : bounded(value * this.signed(), offset);
    }
  }

  /** 2^224 (2^32 - 1) is a product, but 65537 (0x10001) says one number twice, and a/b(c) has two readings. */
  private checkImpliedProduct(afterDivision: boolean, afterLoneNumber: boolean): void {
    const holdsLoneNumber = this.tokens[this.index + 2]?.kind === ")";
    if (afterDivision || afterLoneNumber || holdsLoneNumber) {
      throw new TextError(
        this.next.offset,
        "A bracket with no operator before it is ambiguous here.",
        "Write * for a product, or remove the bracket if it is a remark.",
      );
    }
  }

  /** Every recursion passes through here, so this is where nesting is counted. */
  private signed(): bigint {
    if (this.depth++ > MAX_NESTING) {
      throw new TextError(this.next.offset, `The expression nests deeper than the limit of ${MAX_NESTING} levels.`);
    }
    const sign = this.take("+", "-");
    const value = sign ? this.signed() : this.raised(this.atom());
    this.depth--;
    return sign?.kind === "-" ? -value : value;
  }

  private raised(base: bigint): bigint {
    const operator = this.take("superscript", "^", "**");
    if (!operator) return base;
    return power(base, operator.kind === "superscript" ? operator.value : this.signed(), operator.offset);
  }

  private atom(): bigint {
    const token = this.next;
    const closer = CLOSERS[token.kind];
    if (token.kind !== "number" && token.kind !== "pow" && !closer) throw this.syntaxError("a number");
    this.index++;
    if (token.kind === "number") return bounded(token.value, token.offset);
    if (closer) return this.expressionUpTo(closer);
    this.expect("(");
    return power(this.expressionUpTo(","), this.expressionUpTo(")"), token.offset);
  }

  private expressionUpTo(closer: Token["kind"]): bigint {
    const value = this.expression();
    this.expect(closer);
    return value;
  }
}

/** The value of an integer expression as papers and programs write it. Throws a TextError. */
export function evaluate(text: string): bigint {
  const tokens = tokenize(text);
  const caret = tokens.find(({ kind }) => kind === "^");
  if (caret && tokens.some(({ kind }) => kind === "<<" || kind === "**")) {
    throw new TextError(
      caret.offset,
      "Beside << or **, the ^ is ambiguous: it could be a power or an exclusive or.",
      "Write every power with **, or every power with ^ and no <<.",
    );
  }
  return new Evaluator(tokens).whole();
}
