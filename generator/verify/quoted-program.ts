import { InputError } from "../common/errors.js";
import { readCoreProgram } from "../decompile/core/functions.js";
import type { Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import { readFormat2 } from "../formula/front/index.js";
import type { Formula } from "../formula/program.js";
import { isWanted } from "../formula/shapes.js";
import { moduleTables } from "../layout/module-tables.js";
import { Violation } from "../proof/violation.js";
import { unquoteProgram, unquoteSources } from "../spec/quoted-source.js";

/** A module of format 2 quotes its source files, so the front end has to make their program again. */
function formulasOfSource(text: ModuleText, modulus: bigint | undefined): readonly Formula[] {
  const sources = unquoteSources(text.file.text);
  if (!sources || modulus === undefined)
    throw new Violation("syntax", "the source of the formulas is not quoted at the end of the file");
  try {
    return readFormat2(sources, modulus).formulas;
  } catch (error) {
    throw error instanceof InputError
      ? new Violation("syntax", `the quoted source is no formula: ${error.problem}`)
      : error;
  }
}

function formulasOfProgram(text: ModuleText, modulus: bigint | undefined): readonly Formula[] {
  const lines = unquoteProgram(text.file.text);
  if (lines.length === 0) throw new Violation("syntax", "the core program is not quoted at the end of the file");
  const program = readCoreProgram(lines, moduleTables(text.file.statements));
  if (program.modulus !== modulus)
    throw new Violation("constants", "the core program has another modulus than the header", lines[0]?.line);
  const names = new Set(program.formulas.flatMap(({ name }) => [name, `${name}Each`]));
  for (const declared of text.variables.keys()) {
    const name = /^([^$]+)\$formula$/.exec(declared)?.[1];
    if (name !== undefined && !names.has(name))
      throw new Violation(
        "syntax",
        `${name} is compiled, and the core program does not have it`,
        text.lineOf(declared),
      );
  }
  return program.formulas;
}

const READ = new WeakMap<ModuleText, Formula[]>();

/**
 * The formulas that a module has to have, by what it quotes and by its command.
 * @throws Violation
 */
export function quotedFormulas(text: ModuleText, { format, layout, only }: Header): Formula[] {
  const read = format < 3 ? formulasOfSource : formulasOfProgram;
  const formulas = READ.get(text) ?? read(text, layout.modulus).filter((formula) => isWanted(formula, only));
  READ.set(text, formulas);
  return formulas;
}

/** What a report says of where the formulas came from. */
export function describeQuotation({ format }: Header): string {
  return format < 3
    ? "the source quoted at the end of the file was read again; the front end, which inlines calls and unrolls short loops, is trusted"
    : "they are proved against the core program at the end of the file; `generate --check` ties that to the sources, and trusts the front end";
}
