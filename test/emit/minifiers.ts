import { minifySync } from "@swc/core";
import { transformSync } from "esbuild";
import { minify_sync } from "terser";
import uglify from "uglify-js";

const UNSAFE = { unsafe: true, unsafe_math: true, unsafe_comps: true, passes: 2 };

/** Each minifier with all its options that touch arithmetic. They get copies, since terser writes to its options. */
export const MINIFIERS: Record<string, (code: string) => string> = {
  "uglify-js": (code) => {
    const result = uglify.minify(code, { module: true, compress: { ...UNSAFE } });
    if (result.error) throw result.error;
    return result.code;
  },
  terser: (code) => minify_sync(code, { module: true, ecma: 2020, compress: { ...UNSAFE, pure_getters: true } }).code,
  swc: (code) => minifySync(code, { module: true, ecma: 2020, compress: { ...UNSAFE, pure_getters: true } }).code,
  esbuild: (code) => transformSync(code, { minify: true, format: "esm" }).code,
};
