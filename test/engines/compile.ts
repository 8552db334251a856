/** Turns the sources into plain JavaScript in a folder under .tmp, where the project's dependencies resolve. */
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

/** A new folder that lasts until this process exits. */
export function scratchFolder(name: string): string {
  mkdirSync(join(ROOT, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, ".tmp", `${name}-`));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The TypeScript files under these folders of the project. */
export function sourcesIn(...folders: string[]): string[] {
  return folders
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, `${file}`)))
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".d.ts"));
}

/** Removes the types and nothing else, keeping the layout under `root`. `bundle` also inlines imports, for a browser. */
export async function compile(files: string[], outdir: string, { root = ROOT, bundle = false } = {}): Promise<void> {
  await build({
    absWorkingDir: root,
    entryPoints: files,
    outbase: ".",
    outdir,
    bundle,
    format: "esm",
    target: "es2022",
  });
}
