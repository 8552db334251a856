import type { ts } from "ts-morph";

/** Changes to the text of a file. Nodes are wrapped from the outside in, and what is replaced takes the changes inside it along. */
export class Edits {
  private readonly file: ts.SourceFile;
  private readonly changes: { start: number; end: number; text: string; order: number }[] = [];

  constructor(file: ts.SourceFile) {
    this.file = file;
  }

  /** Puts text before what starts at a position, and after what was put there earlier. */
  open(position: number, text: string): void {
    this.changes.push({ start: position, end: position, text, order: this.changes.length + 1 });
  }

  /** Puts text after what ends at a position, and before what was put there earlier. */
  close(position: number, text: string): void {
    this.changes.push({ start: position, end: position, text, order: -this.changes.length });
  }

  wrap(node: ts.Node, before: string, after: string): void {
    this.open(node.getStart(this.file), before);
    this.close(node.end, after);
  }

  replace(node: ts.Node, text: string, end: number = node.end): void {
    this.changes.push({ start: node.getStart(this.file), end, text, order: Number.MAX_SAFE_INTEGER });
  }

  toString(): string {
    const source = this.file.text.replace(/^#!/, "//");
    const parts: string[] = [];
    let done = 0;
    for (const { start, end, text } of this.changes.sort(
      (a, b) => a.start - b.start || a.order - b.order || b.end - a.end,
    )) {
      if (start < done) continue;
      parts.push(source.slice(done, start), text);
      done = end;
    }
    return parts.join("") + source.slice(done);
  }
}
