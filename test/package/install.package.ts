import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { createProject, limbsmith, save } from "./project.js";
import { attempt, node, npx, ROOT, run } from "./workspace.js";

const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const tarball = join(inject("site"), `limbsmith-${version}.tgz`);
const installed = join(inject("site"), "installed");

const evaluate = (cwd: string, script: string) => node(cwd, "--input-type=module", "--eval", script);

describe("the tarball", () => {
  test("passes publint", async () => {
    expect(await npx(ROOT, "publint", "run", tarball, "--strict")).toContain("All good");
  });

  test("passes arethetypeswrong, for every way to resolve a module", async () => {
    const wildcards = ["./generated/bn254-fr", "./generated/bits256.js"];
    const report = await npx(ROOT, "attw", tarball, "--format", "ascii", "--include-entrypoints", ...wildcards);
    expect(report).toContain("limbsmith/generated/bits256.js");
  });
});

describe("installed from the tarball", () => {
  // Here no development dependency is within reach.
  const project = join(installed, "consumer");
  beforeAll(() => {
    cpSync(join(ROOT, "test/package/consumer"), project, { recursive: true });
    save(project, "package.json", { private: true, type: "module" });
  });

  test("generate writes the bytes that are checked in, and verify proves them", async () => {
    await limbsmith(installed, "generate", "bn254-fr", "--out", "fr.ts");
    const text = readFileSync(join(installed, "fr.ts"), "utf8");
    expect(text).toBe(readFileSync(join(ROOT, "generated/bn254-fr.ts"), "utf8"));
    expect(await limbsmith(installed, "verify", "fr.ts")).toContain("proved");
    save(installed, "broken.ts", text.replace(/(\ba\d+ \* b\d+) \+/, "$1 -"));
    expect((await attempt(installed, "npx", "--no", "--", "limbsmith", "verify", "broken.ts")).status).toBe(1);
  });

  test("--wasm writes a module that runs on WebAssembly", async () => {
    await limbsmith(installed, "generate", "2^127 - 1", "--wasm", "--out", "consumer/fast.js");
    const script = 'import * as f from "./fast.js"; console.log(f.backend(), String(f.modPow(2n, 130n)));';
    expect(await evaluate(project, script)).toBe("wasm 8");
  });

  test("a program that uses every entry point compiles without skipLibCheck or @types/node, and runs", async () => {
    const compilerOptions = { strict: true, target: "ES2022", module: "NodeNext", types: [], skipLibCheck: false };
    save(project, "tsconfig.json", { compilerOptions, files: ["main.ts"] });
    save(project, "start.js", 'import { results } from "./main.js"; console.log(await results());');
    expect(existsSync(join(installed, "node_modules/@types/node"))).toBe(false);
    await run(project, join(ROOT, "node_modules/.bin/tsc"));
    expect(await node(project, "start.js")).toBe(readFileSync(join(project, "expected.txt"), "utf8").trim());
  });

  test("every checked-in module is the same module with and without .js, and by require", async () => {
    const names = readdirSync(join(ROOT, "generated")).map((file) => file.replace(/\.ts$/, ""));
    const script = `import { createRequire } from "node:module";
    const require = createRequire(process.cwd() + "/");
    for (const name of ${JSON.stringify(names)}) {
      const [bare, full] = await Promise.all(["", ".js"].map((end) => import("limbsmith/generated/" + name + end)));
      if (bare === full && bare === require("limbsmith/generated/" + name) && Object.keys(bare).length > 0) console.log(name);
    }`;
    expect((await evaluate(project, script)).split("\n")).toEqual(names);
  });

  test("a generated module loads no other file, and the small entry points no other package", async () => {
    const loadedBy = async (specifier: string) => (await node(project, "list-imports.mjs", specifier)).split("\n");
    const foreignTo = async (name: string) => (await loadedBy(name)).filter((url) => !url.includes("/limbsmith/dist/"));
    expect(await loadedBy("limbsmith/generated/bn254-fr-wasm")).toEqual([expect.stringMatching(/bn254-fr-wasm\.js$/)]);
    for (const entry of ["reference", "noble", "formula"]) expect(await foreignTo(`limbsmith/${entry}`)).toEqual([]);
    expect((await foreignTo("limbsmith")).join()).toMatch(/ts-morph/);
  });

  test("--tests writes a vitest file that passes", async () => {
    const withVitest = createProject();
    await limbsmith(withVitest, "generate", "2^130 - 5", "--out", "poly.ts", "--tests");
    const report = JSON.parse(await npx(withVitest, "vitest", "run", "--reporter", "json"));
    expect(report.numPassedTests).toBeGreaterThan(0);
    expect(report.numFailedTests).toBe(0);
  });
});
