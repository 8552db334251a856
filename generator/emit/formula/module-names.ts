import { InputError } from "../../common/errors.js";
import type { ScheduledFormulas } from "../../compile/compiled-formulas.js";
import { exportsOf } from "../../formula/shapes.js";
import { ALIAS } from "../../layout/formula-spelling.js";
import { CONTRACTS } from "../../proof/contracts.js";
import { GLOBALS, RESERVED_WORDS } from "./names.js";

/** The names that a module's text declares at its top level. */
export function declaredNames(text: string): string[] {
  return [...text.matchAll(/^(?:export |declare )?(?:function|const|let|interface|type) ([\w$]+)/gm)].map(
    ([, name]) => name ?? "",
  );
}

/** A formula could have these names before modules exported them, so it still can, and takes their place. */
const YIELDING: readonly string[] = ["MAX_VECTOR_LENGTH", "vectorPowers", "vectorReverseBits"];

/** A module's text, in which its own functions do not export the names that formulas have taken. */
export function withoutYieldedExports(text: string): string {
  const taken = YIELDING.filter((name) => text.includes(`\nexport { ${name}${ALIAS} as ${name} };`));
  return taken.reduce((rest, name) => rest.replace(new RegExp(`^export (?=\\w+ ${name}[:(])`, "m"), ""), text);
}

/** The names at the top level of a module with formulas. */
export class ModuleNames {
  /** What no local may be called. */
  readonly taken: Set<string>;
  private readonly declared: ReadonlySet<string>;

  /**
   * @param rest the text of the rest of the module
   * @throws InputError if the module exports a formula's name already
   */
  constructor({ formulas, sources }: ScheduledFormulas, rest: string) {
    this.declared = new Set([...declaredNames(rest), ...Object.keys(CONTRACTS), ...RESERVED_WORDS]);
    this.taken = new Set([...GLOBALS, ...this.declared, ...formulas.flatMap(exportsOf)]);
    const exported = declaredNames(rest.match(/^export .*/gm)?.join("\n") ?? "");
    const refused = new Set([...GLOBALS, ...exported.filter((name) => !YIELDING.includes(name))]);
    for (const formula of formulas) {
      const { file, line } = formula.origin;
      const text = sources.find(({ path }) => path === file)?.text.split("\n")[line - 1] ?? "";
      const place = `${file}:${line}:${Math.max(text.indexOf(` ${formula.name}`) + 1, 0) + 1}`;
      if (formula.name.includes("$"))
        throw new InputError(`${place}: The name of an exported formula cannot hold a $.`, "Rename the function.");
      for (const name of [...exportsOf(formula), `${formula.name}Each`]) {
        if (refused.has(name)) {
          throw new InputError(
            `${place}: \`${formula.name}\` cannot be exported, since the generated module already has the name \`${name}\`.`,
            "Rename the function, or do not export it.",
          );
        }
        refused.add(name);
      }
    }
  }

  /**
   * An exported function. One whose name is a keyword, or is private to the module, is declared under another.
   * @param rest all that follows its name
   */
  exported(name: string, comment: string, rest: string, isDefault = false): string {
    const local = this.declared.has(name) ? name + ALIAS : name;
    const aliases = new Set([...(local === name ? [] : [name]), ...(isDefault ? ["default"] : [])]);
    return [
      `${comment}\n${local === name ? "export " : ""}function ${local}${rest}`,
      ...[...aliases].map((alias) => `export { ${local} as ${alias} };`),
    ].join("\n");
  }
}
