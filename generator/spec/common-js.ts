/** The variables that Node gives a CommonJS file, which its own top level cannot declare again. */
export const COMMON_JS_NAMES: readonly string[] = ["module", "exports", "require", "__filename", "__dirname"];
