import { readCoreProgram } from "../../../generator/decompile/core/functions.js";
import { printCoreProgram } from "../../../generator/emit/core/listing.js";
import type { FormulaProgram } from "../../../generator/formula/program.js";
import type { Functions } from "./run-source.js";

/** What the checker makes of a printed core program. */
export function readBack(text: string): FormulaProgram {
  const lines = text.trimEnd().split("\n");
  return readCoreProgram(
    lines.map((line, index) => ({ text: line, line: index + 1 })),
    new Map(),
  );
}

/** The exports of a core program, run as the JavaScript that it is printed as. */
export function runPrinted(program: FormulaProgram): Functions {
  let exported = "";
  const text = printCoreProgram(program).replace(/^export \{([^}]*)\};$/m, (_, list: string) => {
    exported = list.replace(/(\S+) as ("[^"]*")/g, "$2: $1");
    return "";
  });
  return new Function(`"use strict";${text}\nreturn {${exported}};`)();
}
