export const LINE_WIDTH = 120;

/** Joins words with spaces into lines of at most `width` columns. A word that is longer gets a line to itself. */
export function wrapWords(words: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

/** Wraps the lines that are too long. If one ends in mid-sentence, the next line is wrapped along with it. */
function wrapLines(lines: readonly string[], width: number): string[] {
  const paragraphs: string[] = [];
  for (const line of lines) {
    const last = paragraphs.at(-1) ?? "";
    const continues = last.length > width && !/[.:;]$/.test(last) && /^[^@\s]/.test(line);
    paragraphs.push(continues ? `${paragraphs.pop()} ${line}` : line);
  }
  return paragraphs.flatMap((line) => (line.length > width ? wrapWords(line.split(" "), width) : line));
}

/** A JSDoc comment. Lines that are too long are wrapped. */
export function jsdoc(text: string): string {
  const width = LINE_WIDTH - 6;
  const lines = wrapLines(text.split("\n"), width);
  if (lines.length === 1 && text.length < width - 3) return `/** ${text} */`;
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
}

/** An array literal, on one line if it is short. */
export function arrayLiteral(items: readonly (string | number)[]): string {
  const line = `[${items.join(", ")}]`;
  if (line.length <= LINE_WIDTH - 40) return line;
  return `[\n${indent(
    wrapWords(
      items.map((item) => `${item},`),
      LINE_WIDTH - 4,
    ).join("\n"),
  )}\n]`;
}

/** `length` zeros. The first is −0, which makes engines store the array as doubles from the start. */
export function zerosLiteral(length: number): string {
  return arrayLiteral(["-0", ...new Array<number>(length - 1).fill(0)]);
}

export function hexLiteral(value: bigint): string {
  return `0x${value.toString(16)}n`;
}
