import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../test/engines/compile.js";
import type { Report } from "../sections/section.js";
import { machine, table } from "./format.js";
import { type Excerpt, PAGE } from "./page.js";

/** Targets are for those who work on limbsmith, so the page leaves them out. */
export function excerptOf(markdown: string, { rows: kept = /^/, without }: Excerpt): string {
  return markdown.replace(/^\|.*(?:\n\|.*)+/gm, (text) => {
    const [head = [], , ...rows] = text.split("\n").map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
    const isShown = head.map((title) => title !== "Target" && !without?.test(title));
    const shown = (row: readonly string[]): string[] => row.filter((_, column) => isShown[column]);
    const nameColumn = Math.max(head.indexOf("Case"), 0);
    return table(shown(head), rows.filter((row) => kept.test(row[nameColumn] ?? "")).map(shown));
  });
}

/** Replaces what stands between the markers of `name` in a page. */
export function rewrite(file: string, name: string, markdown: string): void {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const page = readFileSync(join(ROOT, file), "utf8");
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`${file} needs the markers ${open} and ${close}`);
  writeFileSync(join(ROOT, file), `${page.slice(0, start)}${open}\n\n${markdown}\n\n${page.slice(end)}`);
}

/** Prints a table. With `write`, it also puts in docs/performance.md what that page has of it. */
export function publish(
  name: string,
  command: string,
  { markdown, details }: Omit<Report, "misses">,
  write: boolean,
): void {
  console.log(`\n## ${name}\n\n${[markdown, details ?? []].flat().join("\n\n")}\n`);
  const excerpt = PAGE[name];
  if (!write || !excerpt) return;
  rewrite("docs/performance.md", name, `${excerptOf(markdown, excerpt)}\n\n<sub>\`${command}\` on ${machine()}</sub>`);
}
