import { Project } from "ts-morph";
import type { Formula } from "../formula/program.js";
import { exportsOf } from "../formula/shapes.js";
import { quoteSources } from "../spec/quoted-source.js";
import type { Spec } from "../spec/spec.js";
import { LINE_WIDTH, wrapWords } from "../text/format.js";
import { render, type TemplateData } from "../text/templates.js";
import { compileModule } from "./javascript.js";
import { pruneModule } from "./prune.js";

export interface EmittedModule {
  readonly code: string;
  readonly declarations: string | undefined;
}

/** The titles of a module's sections, in order, as lines of its header. */
function sectionsOf(body: string): string[] {
  const titles = [...body.matchAll(/^\/\/ ── ([^.\n]+?)(?:\..*)? ──$/gm)].map(([, title]) => title);
  return wrapWords(
    titles.map((title, index) => (index < titles.length - 1 ? `${title};` : `${title}`)),
    LINE_WIDTH - "// Sections:   ".length,
  );
}

/** Prunes a module's declarations, puts them in its language, and adds its header and the source of its formulas. */
export function finishModule(
  spec: Spec,
  whole: string,
  headerTemplate: string,
  data: TemplateData,
  formulas: readonly Formula[] = [],
): EmittedModule {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const body = pruneModule(project.createSourceFile("module.ts", whole), spec.only, formulas.flatMap(exportsOf));
  const header = render(headerTemplate, { ...data, sections: sectionsOf(body) });
  const sources = spec.kind === "fixed" && spec.formulas ? `\n${quoteSources(spec.formulas)}` : "";
  if (spec.language === "ts")
    return { code: `${header}\n${render("lint", data)}\n${body}${sources}`, declarations: undefined };
  const { code, declarations } = compileModule(body, spec.language);
  const eslint = render("eslint", data);
  return {
    code: `${header}\n${eslint}\n${code}${sources}`,
    declarations: `${render("banner", data)}\n${eslint}\n${declarations}`,
  };
}
