import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { format } from "prettier";
import { isSumOfSquares, withLocalsRenamed, withSidesSwapped } from "./rewrite.js";
import { FIXED, SIZED } from "./subjects.js";

const BIOME = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
const LICENCE = "/*!\n * Copyright the authors.\n// Modulus: 0x7\n */\n// Format: plain text\n\n";

function biome(code, ...flags) {
  const args = [BIOME, "format", "--stdin-file-path=module.ts", ...flags];
  return execFileSync(process.execPath, args, { input: code, encoding: "utf8", cwd: tmpdir() });
}

/** Changes to a module that leave its meaning alone. */
export const HARMLESS = {
  Prettier: (code) => format(code, { parser: "typescript" }),
  "Prettier with no semicolons, tabs, single quotes and narrow lines": (code) =>
    format(code, { parser: "typescript", semi: false, useTabs: true, singleQuote: true, printWidth: 40 }),
  Biome: (code) => biome(code),
  "Biome with no semicolons and single quotes": (code) =>
    biome(code, "--semicolons=as-needed", "--javascript-formatter-quote-style=single", "--line-width=60"),
  "renamed locals": withLocalsRenamed,
  "swapped sides of products, sums and comparisons": (code) =>
    withSidesSwapped(code, ["*", "+", "|", "==="], (node) => !isSumOfSquares(node)),
  "a licence above the header": (code) => LICENCE + code,
  CRLF: (code) => code.replaceAll("\n", "\r\n"),
  "a byte order mark": (code) => `\uFEFF${code}`,
};

/** One module of each kind. */
export const KINDS = {
  ...FIXED,
  ...SIZED,
  WebAssembly: { ...FIXED.Montgomery, wasm: true },
  "limb count with WebAssembly": { limbs: 2, wasm: true },
};

/** What a report establishes, without the largest intermediates, which depend on the order of a sum. */
export function findings({ failures, functions, constants }) {
  return { failures, constants, functions: functions.map(({ name, status }) => `${name}: ${status}`) };
}
