import { transformSync } from "esbuild";

const INTERNALS = ["settleInverse", "contextTable", "startTable", "montgomeryKernels", "barrettKernels"];

/** Runs the text of a module. Returns its exports, and those of its internal functions that the oracle calls. */
export function load(source) {
  const { code } = transformSync(source, { loader: "ts", format: "cjs" });
  const internals = INTERNALS.map((name) => `${name}: typeof ${name} === "function" ? ${name} : undefined`);
  return new Function("module", `"use strict";${code}\nreturn { ${internals}, ...module.exports };`)({ exports: {} });
}
