import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { commandFor, toSpec } from "../../generator/input/options.js";
import { resolveImport } from "../../generator/spec/formula-sources.js";
import { project } from "../cli/project.js";

const load = (folder, formulas) => toSpec({ modulus: 97, formulas }, folder.cwd).formulas;

test("imports and re-exports are followed once each, in every spelling, and packages are left alone", () => {
  const folder = project({
    "src/f.ts": `import { inv } from "limbsmith/formula";
      import { a } from "./a.js";
      import type { B } from './lib/b';
      export * from "../c.mjs";
      export { d } from "./lib";
      // import { gone } from "./gone.js";
      const text = 'import "./gone.js"';
      throw new Error("never run");`,
    "src/a.ts": 'import table from "./lib/t.json" with { type: "json" }; import "./f.ts";',
    "src/lib/b.ts": 'import "../a";',
    "src/lib/index.ts": "export const d = 1n;",
    "src/lib/t.json": '["1"]',
    "c.mts": "",
  });
  const sources = load(folder, "src/f.ts");
  expect(sources.map(({ path }) => path)).toEqual([
    "f.ts",
    "a.ts",
    "lib/b.ts",
    "../c.mts",
    "lib/index.ts",
    "lib/t.json",
  ]);
  expect(resolveImport(sources, "lib/b.ts", "../a")).toBe(sources[1]);
  expect(resolveImport(sources, "a.ts", "./lib/t.json").text).toBe('["1"]');
  expect([resolveImport(sources, "f.ts", "a.ts"), resolveImport(sources, "f.ts", "./b")]).toEqual([
    undefined,
    undefined,
  ]);
});

test("the encoding and the line ends do not reach the Spec", () => {
  const text = "// π\nexport const x = 1n;\n";
  const windows = `\ufeff${text.replaceAll("\n", "\r\n")}`;
  for (const content of [windows, Buffer.from(windows, "utf16le"), Buffer.from(windows, "utf16le").swap16()]) {
    expect(load(project({ "f.ts": content }), "f.ts")).toMatchObject([{ path: "f.ts", text }]);
  }
});

test.skipIf(process.platform === "win32")("a linked file imports from where it really is", () => {
  const folder = project({ "real/f.ts": 'import "./a.js";', "real/a.ts": "// right", "a.ts": "// wrong" });
  symlinkSync("real/f.ts", folder.path("link.ts"));
  expect(resolveImport(load(folder, "link.ts"), "link.ts", "./a.js").text).toBe("// right");
});

test("the command names the file without its folder, before --only", () => {
  const folder = project({ "src/my curve.ts": "" });
  const spec = toSpec({ modulus: 97, formulas: folder.path("src/my curve.ts"), vectors: true, only: ["mul"] });
  expect(commandFor(spec).join(" ")).toBe('limbsmith generate 97 --formulas "my curve.ts" --vectors --only mul');
});

test("an import of a file that is too large finds the reason in its place", () => {
  const [entry] = load(project({ "f.ts": 'import "./t.json";', "t.json": " ".repeat(2 ** 24 + 1) }), "f.ts");
  expect(entry.disk.imports.import.get("./t.json").problem).toMatch(/limit of 16 MiB/);
});

test.each([
  ["a missing file", {}, /^Cannot read f\.ts: there is no such file/],
  ["a folder", { "f.ts/x": "" }, /it is a folder/],
])("refuses %s", (_, files, message) => expect(() => load(project(files), "f.ts")).toThrow(message));

test.each(["a\nb.ts", "a\u2028b.ts", 'a"b.ts', "$(x).ts", "`x`.ts", "%x%.ts", "a!.ts", "a*.ts", "a\u202eb.ts"])(
  "refuses the file name %j",
  (formulas) => expect(() => toSpec({ modulus: 97, formulas })).toThrow(/cannot be quoted/),
);

test("a formula's file is never written over, under any name and whatever --force says", async () => {
  const modules = [
    { modulus: 97, out: "lib/a.ts" },
    { modulus: 97, formulas: "lib\\f.ts", out: "fast.ts" },
  ];
  const files = { "app/lib/f.ts": 'import "./a.js";', "app/lib/a.ts": "// mine" };
  const folder = project({ ...files, "app/c.json": JSON.stringify({ version: 1, modules }) });
  symlinkSync("app/lib", folder.path("link"), "junction");
  for (const args of [
    "97 --formulas app/lib/f.ts --out app/lib/f.ts",
    "97 --formulas app/lib/f.ts --out link/a.ts",
    "--config app/c.json",
  ]) {
    expect(await folder.run(`generate ${args} --force`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is a source of the formulas"),
    });
  }
  for (const [name, text] of Object.entries(files)) expect(folder.read(name)).toBe(text);
});
