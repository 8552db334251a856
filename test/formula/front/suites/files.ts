import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { InputError } from "../../../../generator/common/errors.js";
import { printCoreFunctions } from "../../../../generator/emit/core/listing.js";
import { exportedFunctions, readFormulas } from "../../../../generator/formula/front/index.js";
import type { FormulaSources } from "../../../../generator/spec/formula-sources.js";
import { P } from "../support.js";

const FOLDER = new URL("../cases/", import.meta.url);

/** The core program of one function and its warnings, or its errors. */
function outputOf(sources: FormulaSources, name: string): string {
  try {
    const program = readFormulas(sources, P, [name]);
    const warnings = program.formulas.flatMap(({ warnings = [] }) => warnings.map((text) => `\nwarning: ${text}`));
    return printCoreFunctions(program).replace(/^const P = .*\n+|\n+export .*$/g, "") + warnings.join("");
  } catch (error) {
    if (error instanceof InputError) return `${name}: error: ${error.message}`;
    throw error;
  }
}

// `npm run test:update` rewrites the expected files.
test.each(readdirSync(FOLDER).filter((name) => name.endsWith(".ts")))(
  "cases/%s gives what is beside it",
  async (path) => {
    const sources: FormulaSources = [{ path, text: readFileSync(new URL(path, FOLDER), "utf8") }];
    const outputs = exportedFunctions(sources, P).map((name) => outputOf(sources, name));
    await expect(`${outputs.join("\n\n")}\n`).toMatchFileSnapshot(
      fileURLToPath(new URL(path.replace(/ts$/, "expected"), FOLDER)),
    );
  },
);
