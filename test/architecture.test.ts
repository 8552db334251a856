import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, it } from "vitest";

const ROOT = new URL("../generator/", import.meta.url);

/** The rows of the table of folders, in order. */
const [TABLE] = readFileSync(new URL("../docs/architecture.md", import.meta.url), "utf8").split("## The front end");
const ORDER = [...TABLE.matchAll(/^\| `(\w+)(?:\/|\.ts)`/gm)].map(([, name]) => name);

const files = readdirSync(ROOT, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll("\\", "/"));

const imports = files.flatMap((from) => {
  const found = readFileSync(new URL(from, ROOT), "utf8").matchAll(
    /(?:^(?:import|export) (type )?[^;]*?from |\bimport\()"(\.[^"]*)\.js"/gm,
  );
  return [...found].map(([, type, path]) => ({
    from,
    to: `${posix.join(posix.dirname(from), path)}.ts`,
    isType: Boolean(type),
  }));
});

const folderOf = (file: string) => file.split(/[/.]/)[0];
const shown = (list: typeof imports) => list.map(({ from, to }) => `${from} imports ${to}`);

function filesInCycles(edges: typeof imports): string[] {
  const [sources, targets] = [new Set(edges.map(({ from }) => from)), new Set(edges.map(({ to }) => to))];
  const inner = edges.filter(({ from, to }) => sources.has(to) && targets.has(from));
  return inner.length === edges.length ? [...sources] : filesInCycles(inner);
}

describe("the generator's folders", () => {
  it("are those of the architecture page", () => {
    expect([...new Set(files.map(folderOf))].sort()).toEqual([...ORDER].sort());
  });

  it("import only those above them, but for the types of what is emitted", () => {
    const upward = imports.filter(({ from, to }) => ORDER.indexOf(folderOf(to)) > ORDER.indexOf(folderOf(from)));
    expect(
      shown(
        upward.filter(({ from, to, isType }) => !(isType && folderOf(from) === "emit" && folderOf(to) === "compile")),
      ),
    ).toEqual([]);
  });

  it("keep the references and the adapter apart from the rest", () => {
    const apart = imports.filter(({ from }) => /^(reference|noble)\//.test(from));
    expect(shown(apart.filter(({ from, to }) => folderOf(from) !== folderOf(to)))).toEqual([]);
  });

  it("keep the passes from the checker, and the front end from all of it but the reader of format 2", () => {
    const checker = imports.filter(({ from }) => /^(layout|text|proof|decompile|verify)\//.test(from));
    const builders = checker.filter(({ to }) => /^formula\/(front\/|passes\/|schedule)/.test(to));
    expect([...new Set(builders.map(({ from }) => from))]).toEqual(["verify/quoted-program.ts"]);
  });

  it("have no cycle of imports outside the interpreter", () => {
    const isInterpreter = (file: string) =>
      /^formula\/front\/(arrays|flow|library|routines|syntax|values)\//.test(file);
    expect(filesInCycles(imports.filter(({ from }) => !isInterpreter(from)))).toEqual([]);
  });

  it("run nothing of the interpreter when its machine or its lowering is loaded", () => {
    const loaded = new Set(["formula/front/machine.ts", "formula/front/lower/index.ts"]);
    for (const file of loaded) for (const { from, to, isType } of imports) if (from === file && !isType) loaded.add(to);
    expect(filesInCycles(imports.filter(({ from, isType }) => loaded.has(from) && !isType))).toEqual([]);
  });
});
