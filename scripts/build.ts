// Compiles the package to dist/, and copies its library to dist/cjs/ as CommonJS, for loaders such as Jest's that
// cannot require an ES module. Node's own `require` gets the ES modules, so no program holds two copies.
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { transform } from "esbuild";

const ESM = "dist";
const CJS = join(ESM, "cjs");
const CLI = join("generator", "cli");

async function toCommonJs(file: string, source: string): Promise<string> {
  const { code } = await transform(source, {
    // The ending gives default imports the meaning that they have in Node.
    sourcefile: `${file}.mjs`,
    format: "cjs",
    platform: "node",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "originalUrl" },
  });
  // The package finds its own files by name, which works only from outside the scope of dist/cjs/package.json.
  const original = JSON.stringify(relative(dirname(join(CJS, file)), join(ESM, file)).replaceAll(sep, "/"));
  const url = `require("node:url").pathToFileURL(require("node:path").join(__dirname, ${original})).href`;
  return `"use strict";\n${code.includes("originalUrl") ? `const originalUrl = ${url};\n` : ""}${code}`;
}

async function copyAsCommonJs(file: string): Promise<void> {
  const source = readFileSync(join(ESM, file), "utf8");
  mkdirSync(dirname(join(CJS, file)), { recursive: true });
  writeFileSync(join(CJS, file), file.endsWith(".js") ? await toCommonJs(file, source) : source);
}

rmSync(ESM, { recursive: true, force: true });
const tsc = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"];
if (spawnSync(process.execPath, tsc, { stdio: "inherit" }).status !== 0) process.exit(1);
chmodSync(join(ESM, CLI, "main.js"), 0o755);

const files = readdirSync(ESM, { recursive: true, encoding: "utf8" });
await Promise.all(files.filter((file) => /\.(js|ts)$/.test(file) && !file.startsWith(CLI + sep)).map(copyAsCommonJs));
writeFileSync(join(CJS, "package.json"), `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
