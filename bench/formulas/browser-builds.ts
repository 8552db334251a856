import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "esbuild";
import { ROOT } from "../../test/engines/compile.js";

declare const WebAssembly: {
  readonly Module: {
    new (bytes: Uint8Array): object;
    imports(module: object): { module: string }[];
    exports(module: object): { name: string }[];
  };
};

const bytesOf = (bytes: Uint8Array): string =>
  `Uint8Array.from(atob("${Buffer.from(bytes).toString("base64")}"), (c) => c.charCodeAt(0))`;

/** A module that does what `import * as wasm from "./x.wasm"` is meant to. */
function instantiating(bytes: Uint8Array): string {
  const module = new WebAssembly.Module(bytes);
  const sources = [...new Set(WebAssembly.Module.imports(module).map((one) => JSON.stringify(one.module)))];
  const names = WebAssembly.Module.exports(module).map(({ name }) => name);
  return `${sources.map((source, i) => `import * as import${i} from ${source};`).join("\n")}
const bytes = ${bytesOf(bytes)};
const { instance } = await WebAssembly.instantiate(bytes, { ${sources.map((source, i) => `${source}: import${i}`)} });
export const { ${names} } = instance.exports;`;
}

/** What a web application's bundler must be told, to take the peers in. */
export const BROWSER_BUILDS: Plugin = {
  name: "browser-builds",
  setup({ onLoad, onResolve }): void {
    // The rest of circomlibjs needs Node's own modules.
    onResolve({ filter: /^circomlibjs$/ }, () => ({
      path: join(ROOT, "node_modules/circomlibjs/src/poseidon_wasm.js"),
    }));
    // Its loader reads a file under Node, and leaves a page to fetch it.
    onLoad({ filter: /kzg-wasm.dist.browser.loader\.mjs$/ }, ({ path }) => ({
      contents: `export const loadWasmModule = () => ${bytesOf(readFileSync(join(path, "../../wasm/kzg.wasm")))};`,
    }));
    onLoad({ filter: /\.wasm$/ }, ({ path }) => ({ contents: instantiating(readFileSync(path)) }));
  },
};
