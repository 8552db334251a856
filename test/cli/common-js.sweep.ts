import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/modules.js";
import { CLEAN, runTool, STRICT_OPTIONS } from "../support/tools.js";
import { project } from "./project.js";

const REFERENCE = join(ROOT, "generator", "reference", "index.ts");

test("CommonJS modules have types, and pass the tests that --tests writes", async () => {
  const modules = [
    { modulus: "goldilocks", out: "fixed.cjs", tests: true, wasm: true },
    { bits: 40, out: "sized.cjs", tests: true },
  ];
  const folder = project({
    "limbsmith.config.json": JSON.stringify({ version: 1, modules }),
    "package.json": '{ "type": "module" }',
    "user.cts": 'import { modPow } from "./fixed.cjs";\nmodPow(2n, 3n) satisfies bigint;\n',
    "tsconfig.json": JSON.stringify({
      compilerOptions: { ...STRICT_OPTIONS, skipLibCheck: true, paths: { "limbsmith/reference": [REFERENCE] } },
      include: ["*.test.ts", "*.cts"],
    }),
    "vitest.config.mjs": `export default ${JSON.stringify({
      cacheDir: "cache",
      resolve: { alias: { "limbsmith/reference": REFERENCE } },
    })};`,
  });
  symlinkSync(join(ROOT, "node_modules"), folder.path("node_modules"), "junction");
  expect((await folder.run("generate")).status).toBe(0);
  expect((await folder.run("verify fixed.cjs sized.cjs")).status).toBe(0);
  expect(runTool("typescript", "tsc", ["--pretty", "false"], folder.cwd)).toEqual(CLEAN);
  const { status, output } = runTool(
    "vitest",
    "vitest",
    ["run", "--configLoader=native", "--maxWorkers=1"],
    folder.cwd,
  );
  expect(status, output).toBe(0);
});

test("a config's .cjs module loads by require and by import, runs its WebAssembly, and passes --check", async () => {
  const modules = [{ modulus: 1000003, out: "x.cjs", language: "js", wasm: true, only: ["modPow", "backend"] }];
  const folder = project({ "limbsmith.config.json": JSON.stringify({ version: 1, modules }) });
  expect((await folder.run("generate")).status).toBe(0);
  expect(folder.read("x.d.cts")).toContain("export declare function modPow(");
  expect(folder.read("x.cjs")).toMatch(/^\/\/ Command: .* --language cjs$/m);
  const { modPow, backend, ...others } = createRequire(import.meta.url)(folder.path("x.cjs"));
  expect([modPow(3n, 1000n), backend(), others]).toEqual([3n ** 1000n % 1000003n, "wasm", {}]);
  const script = 'import { modPow } from "./x.cjs"; process.stdout.write(String(modPow(2n, 20n)));';
  const options = { cwd: folder.cwd, encoding: "utf8" };
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], options)).toBe("48573");
  expect((await folder.run("generate --check")).status).toBe(0);
});
