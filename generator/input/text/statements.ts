/** Where another assignment starts, as in `p = 23, g = 5`. */
const NEXT_ASSIGNMENT = /(?<=[,;]|\w(?= ))(?= {0,9}(?:(?:const|let|var) )?[A-Za-z_]\w{0,40} {0,9}=)/;
const MAX_JOINED_LINES = 600;

/** How many more brackets a text opens than it closes. */
export function depthOf(line: string): number {
  return line.replace(/[^([{]/g, "").length - line.replace(/[^)\]}]/g, "").length;
}

/** Cuts a line before each assignment after its first. */
export function splitAssignments(line: string): string[] {
  const head = line.slice(0, line.indexOf("=") + 1);
  const [first = "", ...others] = line.slice(head.length).split(NEXT_ASSIGNMENT);
  return [head + first, ...others];
}

/** The last line of the call or list that opens on line `first`. One with named parts is read line by line. */
function closingLine(lines: readonly string[], depths: readonly number[], first: number): number {
  let depth = depths[first] ?? 0;
  if (depth <= 0 || !/[([{,"']$/.test(lines[first]?.trimEnd() ?? "")) return first;
  const last = depths.slice(first + 1, first + MAX_JOINED_LINES).findIndex((change) => {
    depth += change;
    return depth <= 0;
  });
  const hasNames = lines.slice(first + 1, first + last + 2).some((line) => /=|(?<!:):(?!:)/.test(line));
  return hasNames ? first : first + last + 1;
}

/**
 * The statements of a text with their offsets and line numbers. A statement is a line, one of several assignments on a
 * line, or the lines of one call or list.
 */
export function* statementsOf(text: string): Generator<{ line: string; start: number; number: number }> {
  const lines = text.split("\n");
  const depths = lines.map(depthOf);
  let [start, number] = [0, 1];
  for (let index = 0; index < lines.length; index++) {
    const last = closingLine(lines, depths, index);
    const whole = lines.slice(index, last + 1).join("\n");
    for (const line of splitAssignments(whole)) {
      yield { line, start, number };
      start += line.length;
    }
    start++;
    number += whole.split(/[\n\v]/).length;
    index = last;
  }
}
