/** Whether `shown` occurs in `actual` as whole words. White space does not count, and `…` stands for any text. */
export function shows(actual: string, shown: string): boolean {
  const pieces = shown.split(/(?:\/\/ *)?…/).map((piece) =>
    piece
      .trim()
      .replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
      .replace(/\s+/g, "\\s+"),
  );
  if (pieces.every((piece) => piece === "")) return false;
  return new RegExp(`(?<!\\S)${pieces.join("[^]*?")}(?!\\S)`).test(actual);
}
