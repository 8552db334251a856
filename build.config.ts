// Compiles the package to dist/, and copies its library to dist/cjs/ as CommonJS, for loaders such as Jest's that
// cannot require an ES module. Node's own `require` gets the ES modules, so no program holds two copies.
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { build, transform } from "esbuild";

const ESM = "dist";
const CJS = join(ESM, "cjs");
const CLI = join("generator", "cli");
/** Dependencies that exist only as ES modules. The CommonJS copy carries a converted one of each. */
const ESM_ONLY = ["asn1js"];

const vendored = (name: string): string => join(CJS, "vendor", `${name}.js`);

/** The path of `target` as a string literal, from the folder of the copy of `file`. */
function pathFrom(file: string, target: string): string {
  return JSON.stringify(`./${relative(dirname(join(CJS, file)), target).replaceAll(sep, "/")}`);
}

/** Bundles a dependency, and writes the licence of every package in the bundle beside it. */
async function vendor(name: string): Promise<void> {
  const outfile = vendored(name);
  const { metafile } = await build({
    entryPoints: [name],
    outfile,
    bundle: true, // Without the comments that name each file's path, the output is the same wherever it is built.
    minifyWhitespace: true,
    minifyIdentifiers: true,
    platform: "node",
    metafile: true,
  });
  const folders = Object.keys(metafile.inputs).map((input) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0]);
  const licences = [...new Set(folders)].map((folder = ".") => {
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (licence === undefined) throw new Error(`${folder} has no licence file to ship with its code.`);
    return `${basename(folder)}\n\n${readFileSync(join(folder, licence), "utf8")}`;
  });
  writeFileSync(`${outfile}.LICENSE.txt`, licences.join("\n\n"));
}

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
  const original = `require("node:path").join(__dirname, ${pathFrom(file, join(ESM, file))})`;
  const url = code.includes("originalUrl")
    ? `const originalUrl = require("node:url").pathToFileURL(${original}).href;\n`
    : "";
  const body = ESM_ONLY.reduce(
    (text, name) => text.replaceAll(`require("${name}")`, `require(${pathFrom(file, vendored(name))})`),
    code,
  );
  return `"use strict";\n${url}${body}`;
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
await Promise.all(ESM_ONLY.map(vendor));
writeFileSync(join(CJS, "package.json"), `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
