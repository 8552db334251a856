import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { checkedIn, inTemporaryFolder, ROOT, type Sized } from "../../support/modules.js";
import { writeFiles } from "../../support/tools.js";
import { faultsOf } from "./answers.js";
import { BadFile, readCases } from "./cases.js";

function withFile(lines, use) {
  return inTemporaryFolder((folder) => {
    const text = lines.map((line) => (typeof line === "string" ? line : JSON.stringify(line))).join("\r\n");
    writeFiles(folder, { "cases.jsonl": text });
    return use(folder);
  });
}

const parse = (lines) => withFile(lines, (folder) => readCases("cases.jsonl", folder));

const runScript = (lines) =>
  withFile(lines, (folder) =>
    spawnSync(process.execPath, ["--import", "tsx", "test/modules/answers/run.ts", "cases.jsonl"], {
      cwd: ROOT,
      env: { ...process.env, INIT_CWD: folder },
      encoding: "utf8",
    }),
  );

test("the script counts passes, and names what failed and what it skipped", () => {
  const { status, stdout } = runScript([
    { op: "sqrt", m: "0xd", a: "0x4", want: "0xb" },
    { op: "sqrt", m: "0xd", a: "0x2", want: null },
    { op: "sqrt", m: "0xd", a: "0x9", want: "0x4" },
    { op: "sqrt", m: "0xf", a: "0x4", want: "0x2" },
  ]);
  expect(stdout).toContain("FAILED cases.jsonl:3");
  expect(stdout).toContain("skipped cases.jsonl:4: square roots need a prime modulus");
  expect(stdout).toMatch(/\n2 passed, 1 failed, 1 skipped\n$/);
  expect(status).toBe(1);
});

test("the script stops at a bad file with status 2", () => {
  const { status, stderr } = runScript(["", "{"]);
  expect([status, stderr]).toEqual([2, "error: cases.jsonl:2: each line must be one JSON object\n"]);
});

test.each([
  { op: "mul", a: "-0x3", b: "0x11", want: "0x9" },
  { op: "sqr", a: "0x7", want: "0x4" },
  { op: "reduce", x: "0x64", want: "0xa" },
  { op: "exp", x: "0x2", e: "0x5", want: "0x2" },
  { op: "inv", a: "0x2", want: "0x8" },
  { op: "inv", a: "0x5", want: null },
])("$op modulo 15 passes with $want, and fails with another answer", (line) => {
  const field = checkedIn<Sized>("bits256").module.createMontgomery(15n);
  const [right, wrong] = parse([line, { ...line, want: "0x1" }].map((each) => ({ ...each, m: "0xf" })));
  expect(faultsOf(field, right)).toEqual([]);
  expect(faultsOf(field, wrong).length).toBeGreaterThan(1);
});

test.each([
  [[], "has no cases"],
  [["null"], ":1: each line must be one JSON object"],
  [[{ op: "div" }], '"op" must be one of'],
  [[{ op: "mul", m: "0x7", a: "0x1", want: "0x1" }], '"b" must be a hex string'],
  [[{ op: "sqr", m: 7, a: "0x1", want: "0x1" }], '"m" must be a hex string'],
  [[{ op: "sqr", m: "0x7", a: "0x1", want: null }], '"want" must be a hex string'],
])("the file %j is refused: %s", (lines, message) => {
  expect(() => parse(lines)).toThrow(BadFile);
  expect(() => parse(lines)).toThrow(message);
});

test("a missing file is refused by name", () => {
  expect(() => readCases("missing.jsonl", ROOT)).toThrow("missing.jsonl cannot be read (ENOENT)");
});
