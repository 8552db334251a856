// The checker of the docs must itself fail on a page that is wrong.
import { expect, test } from "vitest";
import { checkPage } from "./docs/page.js";

const block = (language, ...lines) => [`\`\`\`${language}`, ...lines, "```", ""].join("\n");

test.concurrent("a page that keeps every convention passes", async () => {
  const page = [
    `<!--\n${block("sh", "echo 41 > hidden.txt")}-->\n`,
    block("ts", "// lib.ts", "export const six = 6n; // 6n", "export const f = () => {", "  return 1; // 2", "};"),
    block(
      "ts",
      'import { six } from "./lib.js";',
      "six * 7n; // 0x2an, in hex",
      "const pair = [six, true]; // [6n, true]",
      'console.log("sum", six); // sum 6n',
      "BigInt(0.5); // throws RangeError: not an integer",
      "six + 1n; // 3 words of prose",
    ),
    block("text", "sum 6n"),
    block("js", 'require("limbsmith/generated/goldilocks").BITS;', "// 64"),
    block("js", "// from lib.ts", "export const six", "// …", "return 1;"),
    block("sh", "npm ci && cat hidden.txt", "npm run bench", "exit 3 # exit status 3", "limbsmith frobnicate"),
    block("text", "41", "error: …frobnicate…"),
    `<!-- not run: a diagram -->\n${block("", "a → b")}`,
  ];
  expect(await checkPage(page.join("\n"))).toEqual([]);
});

test.concurrent.each([
  [block("js", "6n * 7n; // 41n"), "states 41n, but gives 42n"],
  [block("js", "const x = 42; // 42n"), "states 42n, but gives 42"],
  [block("js", "console.log(4); // 42"), "but prints 4"],
  [block("js", 'console.log("js"); // wasm'), "but prints js"],
  [block("js", "1n; // throws"), "but it does not"],
  [block("js", "BigInt(0.5); // throws TypeError"), "but throws RangeError"],
  [block("js", "BigInt(0.5); // throws RangeError: other words"), "but throws RangeError"],
  [block("js", "if (Date.now() < 0) {", "  1n; // 1n", "}"), "never ran"],
  [block("js", "[", "  1n, // 2n", "];"), "not after a statement"],
  [block("js", "missing();"), "missing is not defined"],
  [block("js", "// a.js", "1n; // 2n"), "states 2n"],
  [block("ts", "const x: number = 1n;"), "TS2322"],
  [block("ts", "// a.ts", "const x: number = 1n;"), "TS2322"],
  [block("sh", "false | true"), "exits with 1"],
  [block("sh", "true # exit status 1"), "exits with 0"],
  [block("sh", "npm run absent"), 'no script "absent"'],
  [block("sh", "npm run format"), ".ci/run does not run"],
  [block("sh", "npm install left-out"), "not a development dependency"],
  ["Run `npm run absent`.", 'no script "absent"'],
  [block("sh", "echo 421") + block("text", "42"), "prints:\n421"],
  [block("sh", "echo error: no") + block("text", "error: no"), "exits with 0"],
  [block("text", "42"), "must follow"],
  [block("js", "// from package.json", "absent"), "does not have this text"],
  [block("", "x"), "no language"],
  [block("rust", "x"), '"rust"'],
  ["Text.\n\n    indented();\n", "3: A block with no language"],
  ["- Item\n\n  ```sh\n  false\n  ```\n", "3: false"],
  [`<details>\n${block("sh", "true")}</details>`, "no language"],
  [`<!-- not run: stale -->\n\nText.\n\n${block("sh", "false")}`, "exits with 1"],
])("%j fails", async (page, problem) => {
  expect((await checkPage(page)).join("\n")).toContain(problem);
});
