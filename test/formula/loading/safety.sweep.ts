import { existsSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { project } from "../../cli/project.js";
import { type Files, installed, P, refusalOf, written } from "./support.js";

const withPackage = (code: string): Files => ({
  "f.ts": 'import { K } from "stranger"; export const f = (x: bigint) => x + K;',
  "secret.json": "12345",
  ...installed("stranger", {}, { "index.js": code }),
});

test("a package's top level reaches no file, socket, process or environment variable", async () => {
  let connections = 0;
  const server = createServer((socket) => {
    connections++;
    socket.destroy();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const { port } = server.address() as AddressInfo;
  const folder = project({ "secret.txt": "12345" });
  const [secret, mark] = ["secret.txt", "mark.txt"].map((name) => JSON.stringify(folder.path(name)));
  vi.stubEnv("LIMBSMITH_TEST_SECRET", "12345");
  onTestFinished(() => void vi.unstubAllEnvs());
  const attempts = [
    `require("fs").readFileSync(${secret}, "utf8")`,
    `require("node:fs").writeFileSync(${mark}, "")`,
    `require("../../secret.json")`,
    `require("../../" + "secret.json")`,
    `require("child_process").execFileSync("touch", [${mark}])`,
    `require("net").connect(${port}, "127.0.0.1")`,
    `fetch("http://127.0.0.1:${port}/")`,
    "process.env.LIMBSMITH_TEST_SECRET.length",
    'require("process").env.LIMBSMITH_TEST_SECRET.length',
    'atob.constructor("return process")().env.LIMBSMITH_TEST_SECRET',
    `if (!\`\${__dirname} \${process.cwd()}\`.includes("limbsmith-")) throw 0`,
    "Date.now()",
    "new Date()",
    "performance.now()",
    "Math.random()",
    "crypto.getRandomValues(new Uint8Array(1))",
  ];
  const counted = attempts.map((attempt) => `try { ${attempt}; } catch { exports.K++; }`);
  const [formula] = written(withPackage(`exports.K = 0n;\n${counted.join("\n")}`)).read().formulas;
  expect(evaluateFormula(formula, P, [0n])).toBe(BigInt(attempts.length));
  expect(formula.warnings?.[0]).toMatch(
    /^node_modules\/stranger\/index\.js:2:1: the top level uses `node:fs.readFileSync`/,
  );
  await setTimeout(100);
  expect([connections, existsSync(folder.path("mark.txt"))]).toEqual([0, false]);
});

test.each([
  ['require("fs").readFileSync("secret.json")', "uses `node:fs.readFileSync`"],
  ['require("../../secret.json")', "lies outside every package"],
  ["process.exit(0)", "uses `node:process.exit`"],
  ["for (;;) try { for (;;); } catch {}", "takes too long"],
  ["const f = () => f() + 1; f()", "recurses too deeply"],
  ['JSON.parse("[".repeat(1e6))', "recurses too deeply"],
  ["for (const all = []; ; ) all.push(new Array(1e5).fill(0))", "MiB of memory"],
  ['for (let text = "a"; ; ) text += text', "MiB of memory"],
])("%s is refused with its line", (code, problem) => {
  const message = refusalOf(withPackage(`exports.K = 1n;\n${code};`));
  expect(message).toMatch(/^node_modules\/stranger\/index\.js:2:\d+: /);
  expect(message).toContain(problem);
});

test.each([
  ["try { k = BigInt(Date.now()); } catch {}", "the clock"],
  ["k = BigInt(process.env.K ?? 2);", "`process.env.K`"],
  ['if (process.platform === "linux") k = 2n;', "`process.platform`"],
  ["k = BigInt(String(import.meta.url).length);", "`import.meta.url`"],
])("the user's own code may not go on without what it asked for: %s", (line, what) => {
  const text = `let k = 1n;\n${line}\nexport const f = (x: bigint) => x * k;`;
  expect(refusalOf({ "f.ts": text })).toContain(`f.ts:2:1: the top level uses ${what}`);
});

test("a package may probe its host and compute paths, with no warning", () => {
  const { formulas } = written(
    withPackage(`const { webcrypto } = require("crypto"); exports.random = webcrypto.getRandomValues.bind(webcrypto);
      exports.file = require("path").join(__dirname, "a.wasm") + "?";
      exports.K = typeof process === "object" || process.browser || process.env.NODE_ENV ? 1n : 2n;`),
  ).read();
  expect([evaluateFormula(formulas[0], P, [0n]), formulas[0].warnings]).toEqual([2n, undefined]);
});

describe.each([
  "Math.floor(Math.random() * 2)",
  "crypto.getRandomValues(new Uint8Array(4))[3]",
  'require("crypto").randomBytes(1)[0] & 1',
  'require("node:crypto").randomFillSync(new Int32Array(1))[0]',
])("a package that draws %s as it loads", (draw) => {
  test("is compiled where that does not reach the function", () => {
    const { formulas } = written(withPackage(`exports.blind = ${draw};\nexports.K = 3n;`)).read();
    expect(evaluateFormula(formulas[0], P, [4n])).toBe(7n);
  });

  test("is refused where it does", () => {
    expect(refusalOf(withPackage(`exports.other = 1;\nexports.K = BigInt(${draw});`))).toMatch(
      /index\.js:2:1: the top level uses .*random.* depend on what it draws/i,
    );
  });
});
