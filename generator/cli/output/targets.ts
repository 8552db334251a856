import { parse, resolve } from "node:path";
import { OptionError } from "../../common/errors.js";
import { quoted } from "../../common/suggest.js";
import type { Language } from "../../spec/spec.js";

/** The files that one module is written to, as absolute paths. */
export interface Targets {
  readonly language: Language;
  readonly module: string;
  readonly declarations: string | undefined;
  readonly tests: { readonly path: string; readonly importPath: string } | undefined;
}

const FORMATS: Readonly<Record<string, { language: Language; imported: string; declarations?: string }>> = {
  ".ts": { language: "ts", imported: ".js" },
  ".mts": { language: "ts", imported: ".mjs" },
  ".js": { language: "js", imported: ".js", declarations: ".d.ts" },
  ".mjs": { language: "js", imported: ".mjs", declarations: ".d.mts" },
  ".cjs": { language: "cjs", imported: ".cjs", declarations: ".d.cts" },
};

/** The files for `--out`, relative to `folder`. */
export function targetsOf(out: string, tests: boolean, folder: string): Targets {
  if (/[\p{Cc}\u2028\u2029\ufffd]/u.test(out)) {
    throw new OptionError("out", `The path ${quoted(out)} holds a control character, or is not valid UTF-8.`);
  }
  const module = resolve(folder, out);
  const { dir, name, ext } = parse(module);
  const format = FORMATS[ext];
  if (format === undefined || name.endsWith(".d") || /[/\\]$/.test(out)) {
    throw new OptionError(
      "out",
      `${quoted(out)} is not the name of a module: it must end in .ts, .mts, .js, .mjs or .cjs, and not in .d.ts.`,
      "For example: field.ts. With field.js, field.d.ts is written too.",
    );
  }
  // The test file imports the module by name, inside a string that is also a URL.
  if (tests && /["'`\\$#?%*]/.test(name)) {
    throw new OptionError(
      "out",
      `A test file cannot import ${quoted(name + ext)}.`,
      "Choose a file name without quotes or \\ $ # ? % *.",
    );
  }
  return {
    language: format.language,
    module,
    declarations: format.declarations && resolve(dir, name + format.declarations),
    tests: tests ? { path: resolve(dir, `${name}.test.ts`), importPath: `./${name}${format.imported}` } : undefined,
  };
}

export function pathsOf({ module, declarations, tests }: Targets): string[] {
  return [module, declarations, tests?.path].filter((path) => path !== undefined);
}
