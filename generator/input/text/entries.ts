import { isDigitRun, isOneNumber } from "./digit-runs.js";
import { attributesOf, blankComments, hasVariable, isProse, type Label, labelOf, readLabel } from "./lines.js";
import { depthOf, statementsOf } from "./statements.js";
import { positionOf } from "./text-error.js";
import { bare } from "./value.js";

/** A stretch of text that should be one value. */
export interface Entry extends Label {
  /** A label is on the value's first line, or on a line before it. */
  readonly labelled: boolean;
  readonly offset: number;
  readonly line: number;
  readonly text: string;
}

const ENDS_OPEN = /(?:[-+*/^(\\{−–·×]|<<|\\cdot|\\times)$/;
const STARTS_OPEN = /^(?:[-+*/^−–·×]|<<)/;

/** Whether a line starts by closing a bracket of the value before it, and not a block round that value. */
function closes(previous: Entry, line: string): boolean {
  return /^[)}]/.test(line) && depthOf(previous.text) > 0;
}

/** Whether `next` carries on the value whose latest line is `previous`. */
export function continues(previous: string, next: string): boolean {
  if (ENDS_OPEN.test(previous) || STARTS_OPEN.test(next)) return true;
  if (/["']$/.test(previous) && /^["']/.test(next)) return true;
  return (
    isDigitRun(previous.replace(/^(?:BigInt\()?["'`]/, "")) &&
    isDigitRun(next.replace(/["'`]?\)?[.;,]?$/, "")) &&
    !/^0x/i.test(next)
  );
}

/** Lines of digits that are not laid out as one number are a list. */
export function splitList(entry: Entry): Entry[] {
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
  let label: Label | undefined;
  let latestLine: string | undefined;

  for (const { line, start, number } of statementsOf(text)) {
    const ownLabel = labelOf(line);
    if (ownLabel) [label, latestLine] = [ownLabel, undefined];
    let offset = start + (ownLabel?.length ?? 0);
    let subject = label;
    // Each side of `p = 2^61 - 1 = 0x1fff…` is a value of its own, and they have to agree.
    for (const [side, part] of line.slice(ownLabel?.length).split("=").entries()) {
      const trimmed = part.trim();
      const previous = values.at(-1);
      const entry = {
        name: subject?.name,
        role: subject?.role,
        labelled: label !== undefined || side > 0,
        offset,
        line: number,
        text: part,
      };
      offset += part.length + 1;
      if (trimmed === "") {
        latestLine = undefined;
        continue;
      }
      if (
        side === 0 &&
        previous &&
        latestLine !== undefined &&
        (closes(previous, trimmed) || continues(latestLine, trimmed))
      ) {
        values[values.length - 1] = { ...previous, text: text.slice(previous.offset, offset - 1) };
        subject = previous;
        latestLine = trimmed;
      } else if (
        isProse(part, line.includes("=")) ||
        (side === 0 && !ownLabel && line.includes("=") && hasVariable(part))
      ) {
        prose.push(entry);
        // In `R^2 mod p = 5` and "The prime is: p = 5", the words name what follows them.
        if (subject?.role !== "other") subject = readLabel(part);
        latestLine = undefined;
      } else {
        values.push(entry);
        latestLine = trimmed;
      }
      label = undefined;
    }
  }
  const attributes = attributesOf(original).map(({ name, value, offset }) => {
    return { ...readLabel(name), labelled: true, offset, line: positionOf(original, offset).line, text: value };
  });
  return { values: [...values.flatMap(splitList), ...attributes], prose };
}
