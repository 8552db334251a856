import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { attempt, createWorkspace, ROOT, run } from "./workspace.js";

const { version, devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const { folder, repository, remove } = createWorkspace();
const clone = join(folder, "clone");
const tarball = join(folder, `limbsmith-${version}.tgz`);

/** `--no` keeps npx from fetching a package of that name when the command is missing. */
const npx = (cwd: string, ...args: string[]) => run(cwd, "npx", "--no", "--", ...args);
const evaluate = (cwd: string, script: string) => run(cwd, "node", "--input-type=module", "--eval", script).trim();

beforeAll(() => {
  run(folder, "git", "clone", "--quiet", repository, clone);
  run(clone, "npm", "ci");
});
afterAll(remove);

describe("a fresh clone", () => {
  test("generates a module that gives right answers, straight after npm ci", () => {
    npx(clone, "limbsmith", "generate", "2^414 - 17", "--out", "field.ts");
    const script = 'import { modPow } from "./field.ts"; console.log(String(modPow(2n, 415n)));';
    expect(run(clone, "node", "--import", "tsx", "--input-type=module", "--eval", script)).toBe("34\n");
  });

  test.each(["package-lock.json", "test/engines/package-lock.json"])("has no download address in %s", (file) => {
    const { packages } = JSON.parse(readFileSync(join(clone, file), "utf8"));
    expect(Object.keys(packages).filter((name) => "resolved" in packages[name])).toEqual([]);
  });
});

function pack() {
  if (!existsSync(tarball)) run(clone, "npm", "pack", "--pack-destination", folder);
  return tarball;
}

describe("the tarball", () => {
  test("passes publint", () => {
    expect(npx(clone, "publint", "run", pack(), "--strict")).toContain("All good");
  });

  test("passes arethetypeswrong, as an ES module package", () => {
    const wildcards = ["./generated/bn254-fr", "./generated/bits256.js"];
    const report = npx(clone, "attw", pack(), "--profile", "esm-only", "--include-entrypoints", ...wildcards);
    expect(report).toContain("limbsmith/generated/bits256.js");
  });
});

describe.each([
  ["npm pack", "from-tarball", pack],
  ["a git URL", "from-git", () => `git+${pathToFileURL(repository)}`],
])("installed from %s", (_, name, source) => {
  const project = join(folder, name);
  const limbsmith = (...args: string[]) => npx(project, "limbsmith", ...args);

  beforeAll(() => {
    cpSync(join(ROOT, "test/package/consumer"), project, { recursive: true });
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    run(project, "npm", "install", source());
  });

  test("the command knows its version", () => {
    expect(limbsmith("--version").trim()).toBe(version);
  });

  test("generate writes the bytes that are checked in, and verify proves them", () => {
    limbsmith("generate", "bn254-fr", "--out", "fr.ts");
    const text = readFileSync(join(project, "fr.ts"), "utf8");
    expect(text).toBe(readFileSync(join(clone, "generated/bn254-fr.ts"), "utf8"));
    expect(limbsmith("verify", "fr.ts")).toContain("proved");
    writeFileSync(join(project, "broken.ts"), text.replace(/(\ba\d+ \* b\d+) \+/, "$1 -"));
    expect(attempt(project, "npx", "--no", "--", "limbsmith", "verify", "broken.ts").status).toBe(1);
  });

  test("--wasm writes a module that runs on WebAssembly", () => {
    limbsmith("generate", "2^127 - 1", "--wasm", "--out", "fast.js");
    const script = 'import * as f from "./fast.js"; console.log(f.backend(), String(f.modPow(2n, 130n)));';
    expect(evaluate(project, script)).toBe("wasm 8");
  });

  test("a program that uses every entry point compiles without skipLibCheck or @types/node, and runs", () => {
    const compilerOptions = { strict: true, target: "ES2022", module: "NodeNext", types: [], skipLibCheck: false };
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["main.ts"] }));
    expect(existsSync(join(project, "node_modules/@types/node"))).toBe(false);
    run(project, join(clone, "node_modules/.bin/tsc"));
    expect(run(project, "node", "main.js")).toBe("true 1024 2048 wasm 15 42 81 30 456\n");
  });

  test("every checked-in module imports, with and without .js", () => {
    const names = readdirSync(join(clone, "generated")).map((file) => file.replace(/\.ts$/, ""));
    const script = `for (const name of ${JSON.stringify(names)}) {
      const [bare, full] = await Promise.all(["", ".js"].map((end) => import("limbsmith/generated/" + name + end)));
      if (bare === full && bare.LIMBS > 0) console.log(name);
    }`;
    expect(evaluate(project, script).split("\n")).toEqual(names);
  });

  test("a generated module loads no other file, and the reference and the adapters no other package", () => {
    const loadedBy = (specifier: string) => run(project, "node", "list-imports.mjs", specifier).trim().split("\n");
    const foreignTo = (specifier: string) => loadedBy(specifier).filter((url) => !url.includes("/limbsmith/dist/"));
    expect(loadedBy("limbsmith/generated/bn254-fr-wasm")).toEqual([expect.stringMatching(/bn254-fr-wasm\.js$/)]);
    expect(foreignTo("limbsmith/reference")).toEqual([]);
    expect(foreignTo("limbsmith/noble")).toEqual([]);
    expect(foreignTo("limbsmith").join()).toMatch(/ts-morph/);
  });

  test("--tests writes a vitest file that passes", () => {
    run(project, "npm", "install", "--save-dev", `vitest@${devDependencies.vitest}`);
    limbsmith("generate", "2^130 - 5", "--out", "poly.ts", "--tests");
    const report = JSON.parse(npx(project, "vitest", "run", "--reporter", "json"));
    expect(report.numPassedTests).toBeGreaterThan(0);
    expect(report.numFailedTests).toBe(0);
  });
});
