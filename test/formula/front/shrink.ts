/** The spans of each pair of these brackets. */
function groupsIn(text: string, open: string, close: string): [start: number, end: number][] {
  const [starts, groups]: [number[], [number, number][]] = [[], []];
  for (let index = 0; index < text.length; index++) {
    if (text[index] === open) starts.push(index);
    else if (text[index] === close && starts.length > 0) groups.push([starts.pop() as number, index + 1]);
  }
  return groups.sort((x, y) => y[1] - y[0] - (x[1] - x[0]));
}

function* shorterTexts(text: string): Generator<string> {
  const replaced = (start: number, end: number, by: string) => text.slice(0, start) + by + text.slice(end);
  for (const [start, end] of groupsIn(text, "{", "}")) {
    if (text[start + 1] !== "\n") continue;
    const head = text.lastIndexOf("\n", start) + 1;
    yield* [replaced(head, end, ""), replaced(head, end, text.slice(start + 1, end - 1))];
  }
  for (const line of [...text.matchAll(/^.*\n/gm)].reverse())
    yield replaced(line.index, line.index + line[0].length, "");
  for (const [start, end] of groupsIn(text, "(", ")")) {
    const from = start - (/[\w.]*$/.exec(text.slice(Math.max(start - 20, 0), start))?.[0].length ?? 0);
    const inside = text.slice(start + 1, end - 1);
    const parts = groupsIn(inside, "(", ")").slice(0, 3);
    for (const by of ["a", "1n", "0", "true", "(true)", ...parts.map((part) => inside.slice(...part))])
      if (by.length < end - from) yield replaced(from, end, by);
  }
}

/** A shorter source that still fails, found in at most this many tries. */
export function shrink(source: string, fails: (source: string) => boolean, tries = 1500): string {
  let [best, skip] = [source, 0];
  for (let left = tries; left > 0; ) {
    const candidates = [...shorterTexts(best)];
    const order = [...candidates.keys()].map((index) => (index + skip) % candidates.length);
    const found = order.find((index) => left-- > 0 && fails(candidates[index]));
    if (found === undefined) break;
    [best, skip] = [candidates[found], found];
  }
  return best;
}
