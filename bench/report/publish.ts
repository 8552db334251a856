import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../test/engines/compile.js";
import { machine } from "./format.js";

const PAGE = join(ROOT, "docs/performance.md");

/** Prints a table. With `write`, it also replaces what stands between its markers in docs/performance.md. */
export function publish(name: string, command: string, markdown: string, write: boolean): void {
  console.log(`\n## ${name}\n\n${markdown}\n`);
  if (!write) return;
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const page = readFileSync(PAGE, "utf8");
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`docs/performance.md needs the markers ${open} and ${close}`);
  const source = `<sub>\`${command}\` on ${machine()}</sub>`;
  writeFileSync(PAGE, `${page.slice(0, start)}${open}\n\n${markdown}\n\n${source}\n\n${page.slice(end)}`);
}
