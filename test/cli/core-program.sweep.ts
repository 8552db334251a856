import { createHash } from "node:crypto";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { verify } from "../../generator/index.js";
import { project } from "./project.js";

const P = 2n ** 61n - 1n;
const TABLE = Array.from({ length: 40 }, (_, i) => 7n ** BigInt(30 + i) % P);

const SOURCE = `const P = ${P}n;
const TABLE = [${TABLE.map((c) => `${c}n`)}];
export function rounds(x: bigint) {
  for (let i = 0; i < 40; i++) x = (x * x + TABLE[i]) % P;
  return x;
}
function invert(x: bigint) {
  let [a, b, u, v] = [P, x, 0n, 1n];
  while (b !== 0n) [a, b, u, v] = [b, a % b, v, u - (a / b) * v];
  if (a !== 1n) throw new RangeError("none */ \\u2028 // @ts-ignore");
  return u;
}
export { invert as new };
export function größe(xs: bigint[], k: bigint) {
  let sum = 0n;
  for (; k > 0n; k >>= 1n) sum += xs[0];
  return xs.length > 1 ? -1n : sum;
}
`;

const GENERATE = `generate ${P} --formulas f.ts --target bigint --out out.ts`;

test("explain --program prints a module that runs", async () => {
  const { run, write, path } = project({ "f.ts": SOURCE });
  write("core.mjs", (await run(`explain ${P} --formulas f.ts --program`)).stdout);
  const core = await import(pathToFileURL(path("core.mjs")).href);
  expect(core.rounds(-3n)).toBe(TABLE.reduce((x, c) => (x * x + c) % P, 3n));
  expect((core.new(5n) * 5n) % P).toBe(1n);
  expect(() => core.new(0n)).toThrow(new RangeError("none */ \u2028 // @ts-ignore"));
  expect(core.größe([4n], 5n)).toBe(12n);
  expect(await run("explain 97 --program")).toMatchObject({ status: 2, stderr: expect.stringContaining("--formulas") });
});

test("explain names the lines on native bigint, the missing wrappers and the warnings", async () => {
  const { stdout } = await project({ "f.ts": SOURCE }).run(`explain ${P} --formulas f.ts --target bigint`);
  expect(stdout).toContain("Plan: native bigint");
  expect(stdout).toMatch(/new runs on native bigint in a loop at f.ts:9\n.*Euclid.*inv\(x, P\)/);
  expect(stdout).toMatch(/größe runs on native bigint in a loop at f.ts:16\n.*bytes/);
  expect(stdout).toMatch(/new can throw at f.ts:10[\s\S]*größe has no größeEach[\s\S]*warning: f.ts.*-1n/);
  expect(stdout).not.toContain("rounds runs on");
});

test("generate gives the size, the warnings, and --only formulas where that saves most", async () => {
  const { run, read } = project({ "f.ts": SOURCE, "g.ts": "export const g = (a: bigint) => a * a;" });
  expect((await run(`generate ${P} --formulas g.ts --out g2.ts`)).stderr).toMatch(/, \d+ KB\.\n.*--only formulas/);
  const { stderr } = await run(`${GENERATE} --only formulas,mul`);
  expect(stderr).toMatch(/KB\.\nwarning: f.ts.*-1n/);
  expect(read("out.ts")).toContain('--only "größe,mul,new,rounds"');
  expect(read("out.ts").match(/^export function (\S+?)(?=\()/gm)).toEqual(
    ["rounds", "größe", "mul"].map((name) => `export function ${name}`),
  );
});

test("a module holds a table once and names its sources, and an edit to either side fails", async () => {
  const { run, read, write, cwd } = project({ "f.ts": SOURCE });
  await run(`${GENERATE} --only formulas`);
  const code = read("out.ts");
  expect(code.split(TABLE[7].toString(16))).toHaveLength(2);
  expect(code).toContain(`${createHash("sha256").update(SOURCE).digest("hex")}  f.ts`);
  expect(code).not.toContain(cwd);
  const edits: [RegExp, string][] = [
    [new RegExp(TABLE[7].toString(16)), (TABLE[7] + 1n).toString(16)],
    [/(?<=\/\/ \| const P = 0x)1/, "3"],
    [/(?<=\/\/ \|.* mod\(x\S* \* x\S* )\+/, "-"],
    [/(?<=\/\/ \|.* = )exactRemainder/, "exactDivide"],
    [/(?<=\/\/ \|.*throw new )RangeError/, "TypeError"],
    [/(?<=\/\/ \| const mod = .*)\+ P/, "- P"],
    [/(?<=\/\/ \| export \{ )rounds, /, ""],
    [/(?<=\/\/ \| export .*)$/m, " mod = 1;"],
    [/\/\/ ── Core program ──[\s\S]*/, ""],
  ];
  for (const [pattern, text] of edits) {
    expect(code).toMatch(pattern);
    expect((await verify(code.replace(pattern, text))).ok, String(pattern)).toBe(false);
  }
  expect((await verify(code.replaceAll("\n", "\r\n"))).failures).toEqual([]);
  write("f.ts", `${SOURCE}// A comment.\n`);
  expect((await run(`${GENERATE} --only formulas --check`)).status).toBe(1);
});
