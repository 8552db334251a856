import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject } from "vitest";
import { ROOT, run } from "./workspace.js";

export function save(project: string, file: string, content: string | object): void {
  mkdirSync(dirname(join(project, file)), { recursive: true });
  writeFileSync(join(project, file), typeof content === "string" ? content : JSON.stringify(content));
}

/** A user's new project, with the packed package installed and the development dependencies within reach. */
export function createProject(type: "module" | "commonjs" = "module"): string {
  const site = inject("site");
  const project = mkdtempSync(join(site, "projects/project-"));
  save(project, "package.json", { private: true, type });
  symlinkSync(join(site, "installed/node_modules"), join(project, "node_modules"));
  return project;
}

export function limbsmith(project: string, ...args: string[]): Promise<string> {
  return run(project, "node_modules/.bin/limbsmith", ...args);
}

/** Runs the project's compiler on some files, with the options of a new strict project. */
export async function compile(project: string, files: string[], options: { noEmit: boolean }): Promise<void> {
  const compilerOptions = { strict: true, target: "ES2023", module: "NodeNext", types: ["node"], skipLibCheck: true };
  save(project, "tsconfig.check.json", { compilerOptions: { ...compilerOptions, ...options }, files });
  await run(project, join(ROOT, "node_modules/.bin/tsc"), "-p", "tsconfig.check.json");
}
