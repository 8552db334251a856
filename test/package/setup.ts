import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { TestProject } from "vitest/node";
import { ROOT, run, TOOLCHAINS } from "./workspace.js";

declare module "vitest" {
  interface ProvidedContext {
    /** The folder that holds `installed/`, where the tarball was installed, and `projects/`. */
    site: string;
  }
}

function link(target: string, path: string): void {
  if (!existsSync(target) || existsSync(path)) return;
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(realpathSync(target), path);
}

/** Makes the development dependencies of the package in `source`, and their commands, visible below `folder`. */
function lendDependencies(source: string, folder: string): void {
  const manifestOf = (path: string) => JSON.parse(readFileSync(join(path, "package.json"), "utf8"));
  for (const name of Object.keys(manifestOf(source).devDependencies)) {
    const installed = join(source, "node_modules", name);
    if (!existsSync(installed)) continue;
    link(installed, join(folder, "node_modules", name));
    const { bin = {} } = manifestOf(installed);
    const commands: Record<string, string> = typeof bin === "string" ? { [name]: bin } : bin;
    for (const [command, file] of Object.entries(commands)) {
      link(join(installed, file), join(folder, "node_modules/.bin", command));
    }
  }
}

/** Packs this checkout and installs it once. The package itself sees only its own dependencies. */
export default async function setup({ provide }: TestProject): Promise<() => void> {
  const site = realpathSync(mkdtempSync(join(tmpdir(), "limbsmith-installed-")));
  const remove = () => rmSync(site, { recursive: true, force: true });
  try {
    const installed = join(site, "installed");
    mkdirSync(installed);
    writeFileSync(join(installed, "package.json"), JSON.stringify({ private: true }));
    const tarball = (await run(ROOT, "npm", "pack", "--silent", "--pack-destination", site)).trim();
    await run(installed, "npm", "install", "--prefer-offline", join(site, tarball));
    for (const source of [ROOT, TOOLCHAINS]) lendDependencies(source, join(site, "projects"));
  } catch (error) {
    remove();
    throw error;
  }
  provide("site", site);
  return remove;
}
