import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { readPage } from "./docs/blocks.js";
import { EXAMPLE_FILES } from "./docs/examples.js";
import { checkPage } from "./docs/page.js";
import { ROOT } from "./workspace.js";

const docs = readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" }).map((file) => `docs/${file}`);

for (const page of ["README.md", ...docs, ...EXAMPLE_FILES].filter((file) => file.endsWith(".md"))) {
  const markdown = readFileSync(join(ROOT, page), "utf8");

  test.concurrent(`${page} works as installed`, async () => {
    const problems = await checkPage(markdown);
    if (problems.length > 0) throw new Error(problems.map((problem) => `\n${page}:${problem}`).join("\n"));
  });

  for (const { line, excuse } of readPage(markdown).blocks) {
    if (excuse !== undefined) test.todo(`${page}:${line} is not run: ${excuse}`);
  }
}
