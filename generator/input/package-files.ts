import { createRequire } from "node:module";

/** A JSON file that the package exports. Going by the package's name finds it from the sources and from dist/ alike. */
export function packageJson<T>(name: "package.json" | "schema.json"): T {
  return createRequire(import.meta.url)(`limbsmith/${name}`);
}
