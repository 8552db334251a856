import type { FormulaFile } from "./formula-sources.js";

/** What formulas are proved against stands in comments at the end: their files in format 2, and their core program since. */
const FILE = "// Formula file: ";
const PROGRAM = "// ── Core program ──";
const LINE = "// |";

/** What could end a comment, hide text from a reader, or be taken by a tool as an annotation, such as a pure mark. */
const UNSAFE = /[\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|[@#](?=__|jsx|ts-|license|preserve|vitest|jest|deprecated)|\s$/gu;

/** Text that is safe inside a line comment. */
export function inert(text: string): string {
  return text.replace(UNSAFE, (unsafe, position: number) =>
    unsafe === "\t" && position < text.length - 1 ? unsafe : `\\u{${unsafe.codePointAt(0)?.toString(16)}}`,
  );
}

export function restored(text: string): string {
  return text.replace(/\\u\{([0-9a-f]{1,5})\}/g, (_, hex: string) => String.fromCodePoint(Number.parseInt(hex, 16)));
}

/** @param program as it is printed, with nothing in it that could end a comment */
export function quoteProgram(program: string): string {
  return `${PROGRAM}\n\n${program.trimEnd().replace(/^(.?)/gm, (first) => `${LINE}${first && ` ${first}`}`)}\n`;
}

/** The lines of the core program that a module quotes, with their numbers in the module. */
export function unquoteProgram(module: string): { text: string; line: number }[] {
  const lines = module.split(/\r\n?|[\n\u2028\u2029]/);
  const start = lines.indexOf(PROGRAM);
  return lines.flatMap((text, index) =>
    start >= 0 && index > start && text.startsWith(LINE)
      ? { text: text.slice(LINE.length + 1).trimEnd(), line: index + 1 }
      : [],
  );
}

/** The files that a module of format 2 quotes, if it quotes any. */
export function unquoteSources(module: string): readonly [FormulaFile, ...FormulaFile[]] | undefined {
  const files: { path: string; text: string }[] = [];
  for (const line of module.split(/\r?\n/)) {
    const file = files.at(-1);
    if (line.startsWith(FILE)) files.push({ path: restored(line.slice(FILE.length)), text: "" });
    else if (file && line.startsWith(LINE)) file.text += `${restored(line.slice(LINE.length + 1))}\n`;
  }
  const [first, ...rest] = files;
  return first && [first, ...rest];
}
