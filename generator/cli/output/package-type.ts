import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parse } from "jsonc-parser";
import { decodeText } from "../../input/decode.js";
import { displayPath } from "./disk.js";
import { destinationOf } from "./replace.js";

/** The package.json that Node consults for the files of a folder. */
function manifestOf(folder: string): string | undefined {
  if (basename(folder) === "node_modules") return undefined;
  const path = join(folder, "package.json");
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : manifestOf(dirname(folder));
}

/** A manifest that cannot be read is no reason to warn. */
function isCommonJs(manifest: string): boolean {
  try {
    return parse(decodeText(readFileSync(manifest))).type !== "module";
  } catch {
    return false;
  }
}

/** A warning, if the ES module at this path is a `.js` file in a package whose `.js` files are CommonJS. */
export function packageTypeWarning(path: string, cwd: string): string | undefined {
  const manifest = path.endsWith(".js") ? manifestOf(dirname(destinationOf(path))) : undefined;
  if (manifest === undefined || !isCommonJs(manifest)) return undefined;
  const name = basename(path, ".js");
  return (
    `warning: ${displayPath(path, cwd)} is an ES module, but ${displayPath(manifest, cwd)} does not say "type": "module".\n` +
    `         Write ${name}.cjs for CommonJS, or ${name}.mjs for an ES module.\n`
  );
}
