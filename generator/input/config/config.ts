import { InputError, OptionError } from "../../common/errors.js";
import type { GenerateOptions } from "../options.js";
import { ConfigDocument } from "./document.js";
import { checkSchema } from "./schema.js";

/** One module as the command line or a config file asks for it. Paths are as the user wrote them. */
export interface ModuleRequest extends GenerateOptions {
  readonly from?: string | undefined;
  readonly pick?: string | number | undefined;
  readonly out?: string | undefined;
  readonly tests?: boolean | undefined;
}

export interface ConfigEntry {
  readonly request: ModuleRequest;
  /** Makes an input error about this module name its field and position. Other errors pass through. */
  locate(error: unknown): unknown;
}

/** Hints are written for the command line: `--limb-bits` becomes `"limbBits"`. */
function inConfigTerms(text: string): string {
  return text.replace(
    /(?<!generate |\S)--(reduction|limbs|bits|limb-bits|name|only|target|wasm|formulas|vectors|language|from|pick|out|tests)\b/g,
    (_, flag: string) => `"${flag.replace("-b", "B")}"`,
  );
}

/** The modules of a config file, checked against the schema. */
export function parseConfig(text: string, fileName: string): ConfigEntry[] {
  const document = new ConfigDocument(text, fileName);
  checkSchema(document);
  return (document.valueAt(["modules"]) as ModuleRequest[]).map((request, index) => ({
    request: { ...request },
    locate(error) {
      if (!(error instanceof InputError)) return error;
      const path = ["modules", index, ...(error instanceof OptionError ? [error.option] : [])];
      return document.errorAt(path, inConfigTerms(error.problem), error.hint && inConfigTerms(error.hint));
    },
  }));
}
