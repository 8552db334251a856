import type { Origin } from "../../formula/program.js";
import { inert } from "../../spec/quoted-source.js";
import { LINE_WIDTH, wrapWords } from "../../text/format.js";

/** What lies between the commas that are outside strings and comments. */
const BETWEEN_COMMAS = /(?:"(?:\\.|[^"\\])*"|\/\*.*?\*\/|[^ "/]+|(?<!,) )+/g;

/** A string literal that is safe inside a comment too. */
export function stringLiteral(text: string): string {
  const unit = (half: string): string => `\\u${half.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}@#]|<(?=[/!])/gu, (unsafe) =>
    unsafe.split("").map(unit).join(""),
  );
}

export function spellOrigin({ file, line }: Origin): string {
  return `${inert(file).replaceAll("*", "\\u{2a}")}:${line}`;
}

export function isSameOrigin(x: Origin | undefined, y: Origin | undefined): boolean {
  return x?.line === y?.line && x?.file === y?.file;
}

/** The lines of one function. A comment gives the place in the source wherever that changes. */
export class CoreLines {
  readonly lines: string[] = [];
  private indentation = "";
  private origin: Origin | undefined;

  add(code: string, origin: Origin | undefined = this.origin): void {
    const width = LINE_WIDTH - 10;
    const [first, ...rest] = code.length > width ? wrapWords(code.match(BETWEEN_COMMAS) ?? [], width) : [code];
    let comment = "";
    if (origin && !isSameOrigin(origin, this.origin))
      comment = ` // ${origin.file === this.origin?.file ? `line ${origin.line}` : spellOrigin(origin)}`;
    this.origin = origin;
    this.lines.push(`${this.indentation}${first}${comment}`);
    for (const line of rest) this.lines.push(`${this.indentation}  ${line}`);
  }

  indented(print: () => void): void {
    const { indentation } = this;
    this.indentation += "  ";
    print();
    this.indentation = indentation;
  }
}

/** `x = value;` for one target, and `[x, y] = values;` for any other number. */
export function assignment(targets: readonly string[], values: readonly string[]): string {
  return targets.length === 1 ? `${targets[0]} = ${values[0]};` : `[${targets.join(", ")}] = [${values.join(", ")}];`;
}
