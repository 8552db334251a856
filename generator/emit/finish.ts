import { ts } from "ts-morph";
import { readFormulas } from "../formula/front/index.js";
import type { Formula } from "../formula/program.js";
import { exportsOf, isWanted } from "../formula/shapes.js";
import { moduleTables } from "../layout/module-tables.js";
import { quoteProgram } from "../spec/quoted-source.js";
import type { Spec } from "../spec/spec.js";
import { LINE_WIDTH, wrapWords } from "../text/format.js";
import { render, type TemplateData } from "../text/templates.js";
import { arrangeModule } from "./arrange.js";
import { printCoreProgram } from "./core/listing.js";
import { withoutYieldedExports } from "./formula/module-names.js";
import { compileModule } from "./javascript.js";
import { provenanceLines } from "./provenance.js";
import { checkOnly, type Declaration, declarationOf, neededBy } from "./prune.js";

export interface EmittedModule {
  readonly code: string;
  readonly declarations: string | undefined;
  /** About what part of the text `--only formulas` would leave. It is 1 if there are no formulas. */
  readonly shareOfFormulas: number;
}

/** The titles of a module's sections, in order, as lines of its header. */
function sectionsOf(body: string): string[] {
  const titles = [...body.matchAll(/^\/\/ ── ([^.\n]+?)(?:\..*)? ──$/gm)].map(([, title]) => title);
  return wrapWords(
    titles.map((title, index) => (index < titles.length - 1 ? `${title};` : `${title}`)),
    LINE_WIDTH - "// Sections:   ".length,
  );
}

/** What a module's formulas add above its declarations, and below them. */
function formulaFrame(spec: Spec, formulas: readonly Formula[], kept: ReadonlySet<Declaration>): [string, string] {
  if (spec.kind !== "fixed" || !spec.formulas) return ["", ""];
  const { modulus, only } = spec;
  const program = { modulus, formulas: formulas.filter((formula) => isWanted(formula, only)) };
  const tables = moduleTables([...kept].map(({ statement }) => statement));
  const { reached } = readFormulas(spec.formulas, modulus, only);
  return [`${provenanceLines(reached).join("\n")}\n`, `\n${quoteProgram(printCoreProgram(program, tables))}`];
}

function lengthOf(declarations: ReadonlySet<Declaration>): number {
  return [...declarations].reduce((length, { statement }) => length + statement.end - statement.pos, 0);
}

/** Prunes a module's declarations, puts them in its language, and adds its header and the core program of its formulas. */
export function finishModule(
  spec: Spec,
  whole: string,
  headerTemplate: string,
  data: TemplateData,
  formulas: readonly Formula[] = [],
): EmittedModule {
  const { only } = spec;
  const file = ts.createSourceFile("module.ts", withoutYieldedExports(whole), ts.ScriptTarget.Latest, true);
  const all = file.statements.map(declarationOf);
  const skipped = spec.kind === "fixed" && spec.formulas ? readFormulas(spec.formulas, spec.modulus, only).skipped : [];
  checkOnly(all, only ?? [], [...formulas.flatMap(exportsOf), ...skipped]);
  const needed = neededBy(all, only);
  const kept = new Set(all.filter((declaration) => needed.has(declaration)));
  const body = arrangeModule(file, all, kept, only);
  const [sources, program] = formulaFrame(spec, formulas, kept);
  const header =
    render(headerTemplate, { ...data, sections: sectionsOf(body + program) }) +
    render("reading-guide", { formulas: /^\/\/ ── Formulas ──$/m.test(body) }) +
    sources;
  const names = formulas.map(({ name }) => name);
  const shareOfFormulas =
    only || names.length === 0
      ? 1
      : (lengthOf(neededBy(all, names)) + program.length) / (lengthOf(kept) + program.length);
  if (spec.language === "ts")
    return { code: `${header}\n${render("lint", data)}\n${body}${program}`, declarations: undefined, shareOfFormulas };
  const { code, declarations } = compileModule(body, spec.language);
  const eslint = render("eslint", data);
  return {
    code: `${header}\n${eslint}\n${code}${program}`,
    declarations: `${render("banner", data)}\n${eslint}\n${declarations}`,
    shareOfFormulas,
  };
}
