import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const paths: Record<string, [string]> = JSON.parse(readFileSync(new URL("tsconfig.json", root), "utf8")).compilerOptions
  .paths;

/** The `paths` of tsconfig.json for vitest, so that code which imports the package by name needs no build. */
export const SOURCE_ALIASES = Object.entries(paths).map(([name, [target]]) => ({
  find: new RegExp(`^${name.replace("*", "(.*?)(?:\\.js)?")}$`),
  replacement: fileURLToPath(new URL(target, root)).replace("*", "$1"),
}));
