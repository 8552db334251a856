import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { createProject, limbsmith, save } from "./project.js";
import { ROOT, run, TOOLCHAINS } from "./workspace.js";

const TOOLS = join(TOOLCHAINS, "node_modules");
const CONSUMER = join(ROOT, "test/package/consumer");
const EXPECTED = readFileSync(join(CONSUMER, "expected.txt"), "utf8").trim();
const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const SPECIFIERS = [
  ...Object.keys(exports).flatMap((path) => (path.includes("*") ? [] : path.replace(".", "limbsmith"))),
  ...readdirSync(join(ROOT, "generated")).map((file) => `limbsmith/generated/${file.replace(/\.ts$/, "")}`),
];

/** One of each kind of file that `generate` writes. */
const MODULES = [
  { out: "fixed.ts", modulus: 1009, wasm: true, tests: true },
  { out: "sized.ts", bits: 32, tests: true },
  { out: "trimmed.ts", modulus: 1009, only: ["mul"] },
  { out: "plain.mjs", modulus: 1000 },
  { out: "common.cjs", modulus: 1009 },
];
let generated: string;

beforeAll(async () => {
  if (!existsSync(TOOLS)) throw new Error("The tools are not installed. Run `npm run install:toolchains`.");
  const project = createProject();
  generated = join(project, "src");
  save(generated, "limbsmith.config.json", { version: 1, modules: MODULES });
  await limbsmith(project, "generate", "--config", "src/limbsmith.config.json");
});

function withSources(project: string, { tests } = { tests: false }) {
  cpSync(generated, project, { recursive: true, filter: (path) => tests || !path.endsWith(".test.ts") });
  cpSync(join(CONSUMER, "main.ts"), join(project, "main.ts"));
  return project;
}

describe.concurrent("Jest", () => {
  async function passedTests(project: string) {
    const args = ["--json", "--runInBand", "--cacheDirectory", join(project, "cache")];
    return JSON.parse(await run(project, join(TOOLS, ".bin/jest"), ...args)).numPassedTests;
  }

  test("with no configuration, loads every entry point and a .cjs module", async () => {
    const project = withSources(createProject("commonjs"));
    const script = `
      test.each(${JSON.stringify(SPECIFIERS)})("%s", (name) => {
        expect(Object.keys(require(name)).length).toBeGreaterThan(0);
      });
      test("computes, with bytes from outside the sandbox", () => {
        const fp = require("limbsmith/generated/goldilocks");
        const bytes = Buffer.from("0000000000000102", "hex");
        expect(fp.toBigInt(fp.fromBytesBE(bytes))).toBe(258n);
        expect(require("limbsmith/noble").bigintField(fp).fromBytes(bytes)).toBe(258n);
        expect(require("./common.cjs").modPow(2n, 10n)).toBe(15n);
      });
      test("reads a modulus from DER, which takes the one dependency that has no CommonJS build", async () => {
        const pem = "-----BEGIN DH PARAMETERS-----\\nMAcCAgPxAgEC\\n-----END DH PARAMETERS-----";
        expect((await require("limbsmith").generate({ modulus: pem })).code).toContain("MODULUS: bigint = 0x3f1n");
      }, 300_000);`;
    save(project, "load.test.js", script);
    expect(await passedTests(project)).toBe(SPECIFIERS.length + 2);
  });

  test("with ts-jest, checks the types of every entry point and of a .ts module, and runs them", async () => {
    // ts-jest takes the compiler that is nearest to the project, and cannot use this repository's.
    const project = withSources(join(createProject("commonjs"), "app"));
    mkdirSync(join(project, "node_modules"));
    symlinkSync(join(TOOLS, "typescript"), join(project, "node_modules/typescript"));
    const compilerOptions = { strict: true, target: "ES2020", module: "commonjs", types: ["jest"] };
    save(project, "tsconfig.json", { compilerOptions, files: ["main.test.ts"] });
    save(project, "jest.config.json", { preset: "ts-jest" });
    const script = `
      import { modPow } from "./fixed";
      import { results } from "./main";
      test("runs", async () => {
        expect([await results(), modPow(2n, 10n)]).toEqual([${JSON.stringify(EXPECTED)}, 15n]);
      }, 300_000);`;
    save(project, "main.test.ts", script);
    expect(await passedTests(project)).toBe(1);
  });
});

test.concurrent.each([
  ["typescript-5.0", "commonjs"],
  ["typescript", "commonjs"],
  ["typescript", "node16"],
])("%s with module: %s compiles a CommonJS project without skipLibCheck or @types/node", async (compiler, module) => {
  const project = withSources(join(inject("site"), "installed", `${compiler}-${module}`));
  const compilerOptions = { strict: true, target: "ES2020", module, types: [], lib: ["ES2020", "DOM"] };
  save(project, "package.json", { private: true });
  save(project, "tsconfig.json", { compilerOptions: { ...compilerOptions, skipDefaultLibCheck: true } });
  const imports = SPECIFIERS.filter((name) => !name.endsWith(".json")).map(
    (name, index) => `export * as m${index} from "${name}";`,
  );
  save(project, "all.ts", [...imports, 'export * as common from "./common.cjs";'].join("\n"));
  await run(project, "node", join(TOOLS, compiler, "bin/tsc"));
  const script = 'console.log(require("./all.js").m2 !== undefined, require("./fixed.js").modPow(2n, 10n))';
  expect(await run(project, "node", "--eval", script)).toBe("true 15n\n");
});

test.concurrent.each([
  ["strict and type-checked", "ts.configs.strictTypeChecked, ts.configs.stylisticTypeChecked", true],
  ["recommended", "ts.configs.recommended", false],
])("generated files pass typescript-eslint's %s presets without a warning", async (_, presets, projectService) => {
  const project = withSources(createProject(), { tests: true });
  const files = readdirSync(generated).filter((file) => !file.endsWith(".json"));
  const compilerOptions = { strict: true, target: "ES2022", module: "NodeNext", types: [], allowJs: true };
  save(project, "tsconfig.json", { compilerOptions, files });
  const config = `
    import js from "@eslint/js";
    import ts from "typescript-eslint";
    const parsing = { languageOptions: { parserOptions: { projectService: ${projectService} } } };
    export default [js.configs.recommended, ${presets}, parsing].flat();`;
  save(project, "eslint.config.js", config);
  const report = JSON.parse(await run(project, join(TOOLS, ".bin/eslint"), "--format", "json", ...files));
  expect(report.map(({ messages }) => messages)).toEqual(files.map(() => []));
});
