import { findPreset } from "../preset-names.js";
import { continues, type Entry, splitList } from "./entries.js";
import { blankRemarks, isWords } from "./lines.js";
import { splitAssignments } from "./statements.js";
import { bare } from "./value.js";

// Config files store `pick`, so the places and names of this file may never change. They are counted line by line,
// and know nothing of the calls, lists, attributes and page breaks that `entriesOf` puts together.

const COMMENT =
  /\/\*[\s\S]*?(?:\*\/|$)|#(?!define\b)[^\n]*|\/\/[^\n]*|```[a-z]*|^[ \t]*(?:[-=*_~]{3,}[ \t]*$|[;%][^\n]*)/gm;
/** The names of presets that take no place. A new preset belongs here. */
const UNCOUNTED = /fq$|jub|grumpkin/i;
const LABELS: readonly RegExp[] = [
  /^#define\s+\w+/,
  /^["'`$\\]?[\p{L}_][^=^]*?(?::=|=|≔)/u,
  /^["'`]?[\p{L}_][^:^]*:/u,
  /^\p{L}[^^]*\sis\b/u,
];

function labelOf(line: string): { name: string | undefined; length: number } | undefined {
  const indent = line.length - line.trimStart().length;
  const text = line.slice(indent, indent + 200);
  const label = LABELS.map((pattern) => pattern.exec(text)?.[0]).find((match) => match !== undefined);
  if (label === undefined || /^[\da-f]{2}:[\da-f]{2}\b/i.test(text)) return undefined;
  const words = label.replace(/\([^)]*\)|:.*/g, " ").match(/[\p{L}_][\p{L}\d_]*/gu) ?? [];
  const name = words.findLast((word) => !/^(?:is|in|hex|hexadecimal|decimal|value)$/i.test(word));
  return { name: name !== undefined && name.length <= 24 ? name : undefined, length: indent + label.length };
}

function hasPlace(text: string, assigned: boolean): boolean {
  const core = bare(text);
  return (
    (findPreset(core) !== undefined && !UNCOUNTED.test(core.replace(/[^a-z\d]/gi, ""))) || !isWords(core, assigned)
  );
}

/** The stretches of a text that `--pick` counts, in order. */
export function placesOf(original: string): Entry[] {
  const text = blankRemarks(original, COMMENT);
  const places: Entry[] = [];
  let label: { name: string | undefined } | undefined;
  let latest: string | undefined;
  let start = 0;
  for (const [index, whole] of text.split("\n").entries()) {
    for (const line of splitAssignments(whole)) {
      const own = labelOf(line);
      if (own) [label, latest] = [own, undefined];
      let offset = start + (own?.length ?? 0);
      for (const [side, part] of line.slice(own?.length).split("=").entries()) {
        const trimmed = part.trim();
        const previous = places.at(-1);
        const end = offset + part.length;
        if (trimmed === "") latest = undefined;
        else if (side === 0 && previous && latest && (/^[)}]/.test(trimmed) || continues(latest, trimmed))) {
          places[places.length - 1] = { ...previous, text: text.slice(previous.offset, end) };
          latest = trimmed;
        } else if (hasPlace(part, line.includes("="))) {
          const name = label ? label.name : side > 0 ? previous?.name : undefined;
          const labelled = label !== undefined || side > 0;
          places.push({ name, role: "other", labelled, offset, line: index + 1, text: part });
          latest = trimmed;
        } else latest = undefined;
        if (trimmed !== "") label = undefined;
        offset = end + 1;
      }
      start += line.length;
    }
    start++;
  }
  return places.flatMap(splitList);
}
