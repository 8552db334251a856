import { isDigitRun, isOneNumber } from "./digit-runs.js";
import { blankComments, isProse, labelOf } from "./lines.js";
import { bare } from "./value.js";

/** A stretch of text that should be one value. */
export interface Entry {
  readonly name: string | undefined;
  /** A label is on the value's first line, or on a line before it. */
  readonly labelled: boolean;
  readonly offset: number;
  readonly line: number;
  readonly text: string;
}

const ENDS_OPEN = /(?:[-+*/^(\\{−–·×]|<<|\\cdot|\\times)$/;
const STARTS_OPEN = /^(?:[-+*/^)}−–·×]|<<)/;

/** Where another assignment starts, as in `p = 23, g = 5`. */
const NEXT_ASSIGNMENT = /(?<=[,;]|\w(?= ))(?= {0,9}(?:(?:const|let|var) )?[A-Za-z_]\w{0,40} {0,9}=)/;

/** The lines of a text with their offsets and numbers. Each assignment of a line counts as a line of its own. */
function* statementsOf(text: string): Generator<{ line: string; start: number; number: number }> {
  let start = 0;
  for (const [index, whole] of text.split("\n").entries()) {
    const head = whole.slice(0, whole.indexOf("=") + 1);
    const [first = "", ...others] = whole.slice(head.length).split(NEXT_ASSIGNMENT);
    for (const line of [head + first, ...others]) {
      yield { line, start, number: index + 1 };
      start += line.length;
    }
    start++;
  }
}

/** Whether `next` carries on the value whose latest line is `previous`. */
function continues(previous: string, next: string): boolean {
  if (ENDS_OPEN.test(previous) || STARTS_OPEN.test(next)) return true;
  if (/["']$/.test(previous) && /^["']/.test(next)) return true;
  return (
    isDigitRun(previous.replace(/^(?:BigInt\()?["'`]/, "")) &&
    isDigitRun(next.replace(/["'`]?\)?[.;,]?$/, "")) &&
    !/^0x/i.test(next)
  );
}

/** Lines of digits that are not laid out as one number are a list. */
function splitList(entry: Entry): Entry[] {
  const run = bare(entry.text);
  const quotedList = !entry.labelled && /^(?:\s*"\w+"[ \t]*(?:\n|$))+$/.test(entry.text);
  if (!quotedList && (!isDigitRun(run) || run.includes(":") || isOneNumber(run, entry.labelled))) return [entry];
  let offset = entry.offset;
  return entry.text.split("\n").map((text, index) => {
    const piece = { ...entry, name: index === 0 ? entry.name : undefined, offset, line: entry.line + index, text };
    offset += text.length + 1;
    return piece;
  });
}

/** Cuts a text into its values, and apart from them its titles and other prose. Lines must end in \n. */
export function entriesOf(original: string): { values: Entry[]; prose: Entry[] } {
  const text = blankComments(original);
  const values: Entry[] = [];
  const prose: Entry[] = [];
  let label: { name: string | undefined } | undefined;
  let latestLine: string | undefined;

  for (const { line, start, number } of statementsOf(text)) {
    const ownLabel = labelOf(line);
    if (ownLabel) [label, latestLine] = [ownLabel, undefined];
    let offset = start + (ownLabel?.length ?? 0);
    // Each side of `p = 2^61 - 1 = 0x1fff…` is a value of its own, and they have to agree.
    for (const [side, part] of line.slice(ownLabel?.length).split("=").entries()) {
      const trimmed = part.trim();
      const previous = values.at(-1);
      const name = label ? label.name : side > 0 ? previous?.name : undefined;
      const entry = { name, labelled: label !== undefined || side > 0, offset, line: number, text: part };
      offset += part.length + 1;
      if (trimmed === "") {
        latestLine = undefined;
        continue;
      }
      if (side === 0 && previous && latestLine !== undefined && continues(latestLine, trimmed)) {
        values[values.length - 1] = { ...previous, text: text.slice(previous.offset, offset - 1) };
        latestLine = trimmed;
      } else if (isProse(part, line.includes("="))) {
        prose.push(entry);
        latestLine = undefined;
      } else {
        values.push(entry);
        latestLine = trimmed;
      }
      label = undefined;
    }
  }
  return { values: values.flatMap(splitList), prose };
}
