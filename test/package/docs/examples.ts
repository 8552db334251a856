import { cpSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { save } from "../project.js";
import { ROOT } from "../workspace.js";

export const EXAMPLE_FILES = readdirSync(join(ROOT, "examples"), { recursive: true, encoding: "utf8" })
  .map((file) => `examples/${file.replaceAll(sep, "/")}`)
  .filter((file) => statSync(join(ROOT, file)).isFile());

export const isCode = (file: string) => /(?<!\.d)\.[cm]?[jt]s$/.test(file);

const ENTRY_POINTS: [RegExp, string][] = [
  [/^generated\//, "limbsmith/generated/"],
  [/^generator\/index\.js$/, "limbsmith"],
  [/^generator\/(noble|reference)\/index\.js$/, "limbsmith/$1"],
  [/^generator\/formula\/runtime\.js$/, "limbsmith/formula"],
];

/** Copies examples/ to a project, where an import of one of the package's entry points goes by its public name. */
export function copyExamples(project: string): void {
  cpSync(join(ROOT, "examples"), join(project, "examples"), { recursive: true });
  for (const file of EXAMPLE_FILES.filter(isCode)) {
    const source = readFileSync(join(ROOT, file), "utf8").replace(/(?<=(?:from |import\()")\.\.\/[^"]*/g, (path) => {
      const target = posix.join(file, "..", path);
      const entry = ENTRY_POINTS.find(([pattern]) => pattern.test(target));
      return entry ? target.replace(...entry) : path;
    });
    save(project, file, source);
  }
}
