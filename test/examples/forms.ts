import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { expect } from "vitest";
import { load, ROOT } from "../support/modules.js";

/** How an example's formula runs: as its source, or as its checked-in module without and with WebAssembly. */
export const FORMS = ["bigint", "js", "wasm"] as const;

/** The exports of one file of an example, such as "x25519/index.ts", with its formula in this form. */
export async function loadExample(file: string, form: (typeof FORMS)[number]) {
  const path = join(ROOT, "examples", file);
  const resolveDir = join(path, "..");
  const plain: Plugin = {
    name: "plain",
    setup: ({ onResolve }) =>
      onResolve({ filter: /\/fast\.js$/ }, (found) => ({ path: join(found.resolveDir, found.path, "../formula.ts") })),
  };
  const backend = form === "bigint" ? `export const backend = () => "bigint";` : `export { backend } from "./fast.js";`;
  const { outputFiles } = await build({
    stdin: { contents: `export * from "./${file.split("/")[1]}"; ${backend}`, resolveDir },
    bundle: true,
    write: false,
    format: "esm",
    plugins: form === "bigint" ? [plain] : [],
    banner: { js: form === "js" ? "const globalThis = { WebAssembly: undefined };" : "" },
  });
  const { module } = load<Record<string, CallableFunction>>(outputFiles[0].text, "js");
  expect(module.backend()).toBe(form);
  return module;
}
