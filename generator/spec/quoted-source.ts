import type { FormulaFile, FormulaSources } from "./formula-sources.js";

/** How a module holds the files of its formulas: in comments at its end. This is part of module format 2. */
const FILE = "// Formula file: ";
const LINE = "// |";

/** What could end a comment, hide text from a reader, or be taken by a tool as an annotation, such as a pure mark. */
const UNSAFE = /[\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|[@#](?=__|jsx|ts-|license|preserve|vitest|jest|deprecated)|\s$/gu;

/** Text that is safe inside a line comment. */
export function inert(text: string): string {
  return text.replace(UNSAFE, (unsafe, position: number) =>
    unsafe === "\t" && position < text.length - 1 ? unsafe : `\\u{${unsafe.codePointAt(0)?.toString(16)}}`,
  );
}

function restored(text: string): string {
  return text.replace(/\\u\{([0-9a-f]{1,5})\}/g, (_, hex: string) => String.fromCodePoint(Number.parseInt(hex, 16)));
}

export function quoteSources(sources: FormulaSources): string {
  const quote = ({ path, text }: FormulaFile): string =>
    [
      FILE + inert(path),
      ...text
        .replace(/\n$/, "")
        .split("\n")
        .map((line) => `${LINE} ${inert(line)}`.trimEnd()),
    ].join("\n");
  return `${sources.map(quote).join("\n\n")}\n`;
}

/** The files that a module quotes, if it quotes any. */
export function unquoteSources(module: string): FormulaSources | undefined {
  const files: { path: string; text: string }[] = [];
  for (const line of module.split(/\r?\n/)) {
    const file = files.at(-1);
    if (line.startsWith(FILE)) files.push({ path: restored(line.slice(FILE.length)), text: "" });
    else if (file && line.startsWith(LINE)) file.text += `${restored(line.slice(LINE.length + 1))}\n`;
  }
  const [first, ...rest] = files;
  return first && [first, ...rest];
}
