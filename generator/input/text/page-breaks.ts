/** The last line of a page of an RFC or a draft, and the first of the next. */
const FOOTER = /\[Page \d{1,4}\]$/;
const HEADER = /^(?:RFC ?\d{1,5}|Internet[- ]Draft)\s.*\s[A-Z][a-z]{2,8},? (?:19|20)\d\d$/i;

function isMargin(line: string): boolean {
  const text = line.trim();
  // Digits that share a line with a footer must not vanish with it.
  return text.length <= 100 && (FOOTER.test(text) || HEADER.test(text)) && !/[\da-f]{8}/i.test(text);
}

/**
 * Blanks each page break, with the empty lines round it, so that the lines on its two sides meet.
 * Its line ends become vertical tabs, which keeps every position and lets lines still be counted.
 */
export function withoutPageBreaks(text: string): string {
  let result = "";
  let gap: string[] = [];
  const closeGap = (): string => {
    const isBreak = gap.some(isMargin);
    const lines = gap.map((line) => (isBreak ? `\v${" ".repeat(line.length)}` : `\n${line}`));
    gap = [];
    return lines.join("");
  };
  for (const line of text.split("\n")) {
    if (line.trim() === "" || isMargin(line)) gap.push(line);
    else result += `${closeGap()}\n${line}`;
  }
  return (result + closeGap()).slice(1);
}
