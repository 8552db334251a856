import { InputError } from "../../common/errors.js";
import type { Formula } from "../../formula/program.js";
import { exportsOf } from "../../formula/shapes.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import { GLOBALS } from "./names.js";

/** The names that a module's text declares at its top level. */
export function declaredNames(text: string): string[] {
  return [...text.matchAll(/^(?:export |declare )?(?:function|const|let|interface|type) ([\w$]+)/gm)].map(
    ([, name]) => name ?? "",
  );
}

/** The names at the top level of a module with formulas. */
export class ModuleNames {
  /** What no local may be called. */
  readonly taken: Set<string>;

  /** @throws InputError if a formula's name is taken */
  constructor(formulas: readonly Formula[], sources: FormulaSources, names: readonly string[]) {
    this.taken = new Set([...GLOBALS, ...names]);
    const own = new Set<string>();
    for (const formula of formulas) {
      const { file, line } = formula.origin;
      const text = sources.find(({ path }) => path === file)?.text.split("\n")[line - 1] ?? "";
      const place = `${file}:${line}:${Math.max(text.indexOf(` ${formula.name}`) + 1, 0) + 1}`;
      if (formula.name.includes("$"))
        throw new InputError(`${place}: The name of an exported formula cannot hold a $.`, "Rename the function.");
      for (const name of [...exportsOf(formula), `${formula.name}Each`]) {
        if (this.taken.has(name) || own.has(name)) {
          throw new InputError(
            `${place}: \`${formula.name}\` cannot be exported, since the generated module already has the name \`${name}\`.`,
            "Rename the function, or do not export it.",
          );
        }
        own.add(name);
      }
    }
    for (const name of formulas.flatMap(exportsOf)) this.taken.add(name);
  }

  /** The declaration of an exported function. `rest` is all that follows its name. */
  exported(name: string, comment: string, rest: string): string {
    return `${comment}\nexport function ${name}${rest}`;
  }
}
