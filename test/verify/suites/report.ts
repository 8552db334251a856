import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { run } from "../../../generator/cli/run.js";
import { formatReport, generate, InputError, verify } from "../../../generator/index.js";
import { load } from "../load.js";
import { headerOf } from "../oracle.js";
import { seeded } from "../random.js";
import { CONVERSIONS, edited, FIXED, firstChangedLine, KERNELS, moduleOf } from "../subjects.js";

const whole = () => moduleOf(FIXED.Montgomery);
const small = () => moduleOf({ ...FIXED["Barrett, even"], only: ["add", "isZero", "mul"] });
const withBranch = (code) => edited(code, / {2}const a0/, "  if (a === b) return;\n$&", "function add(");

describe("the report", () => {
  it("lists every exported function once, as proved exactly if it is a kernel or a conversion", async () => {
    const code = await whole();
    const { functions } = await verify(code);
    const exported = [...code.matchAll(/^export function (\w+)/gm)].map(([, name]) => name);
    expect(exported).toEqual(expect.arrayContaining([...KERNELS, "pow", "inv"]));
    for (const name of exported) {
      const statuses = functions.filter((entry) => entry.name === name).map(({ status }) => status);
      expect(statuses, name).toEqual([[...KERNELS, ...CONVERSIONS].includes(name) ? "proved" : "tested"]);
    }
  });

  it("gives a largest intermediate for every kernel, even one that only moves limbs", async () => {
    const code = await whole();
    const { functions } = await verify(code);
    const peakOf = (name) => functions.find((entry) => entry.name === name).largestIntermediate;
    const { Element, Loose } = headerOf(code).bounds;
    expect(peakOf("copy")).toBe(Math.max(...Element));
    expect(peakOf("mul")).toBeGreaterThanOrEqual(Loose[0] ** 2);
    for (const name of KERNELS) expect(peakOf(name)).toBeLessThan(2 ** 53);
  });

  it("says for which k mulSmall is proved", async () => {
    expect(formatReport(await verify(await whole()), "f.ts")).toMatch(/^ {2}mulSmall +proved for \|k\| ≤ MAX_SMALL; /m);
  });

  it("lists both kinds of context, and what it assumes of their tables", async () => {
    const { functions, assumptions } = await verify(await moduleOf({ limbs: 1 }));
    const named = (status) => functions.filter((entry) => entry.status === status).map(({ name }) => name);
    expect(named("proved")).toEqual(
      expect.arrayContaining(KERNELS.flatMap((k) => [`montgomery.${k}`, `barrett.${k}`])),
    );
    expect(named("tested")).toEqual(expect.arrayContaining(["createBarrett", "context.pow"]));
    expect(assumptions.join("\n")).toContain("m·m′ ≡ −1 (mod b)");
  });

  it("gives the file, line, function and property of a failure, and still proves the rest", async () => {
    const code = await small();
    const text = formatReport(await verify(withBranch(code)), "f.ts");
    expect(text).toContain(`f.ts:${firstChangedLine(code, withBranch(code))}: add: shape: `);
    expect(text).toMatch(/^ {2}add +FAILED$/m);
    expect(text).toMatch(/^ {2}mul +proved/m);
  });
});

describe("input that is not a sound module", () => {
  it("is an InputError when it has no header, or a later format", async () => {
    const { declarations } = await generate({ modulus: 97n, only: ["neg"], language: "js" });
    const code = await small();
    for (const text of ["", "export const x = 1;", "\0\u0001\uFFFD", declarations, `const x = 1;\n${code}`]) {
      await expect(verify(text)).rejects.toThrow(InputError);
    }
    await expect(verify(edited(code, /(?<=Format: +)3/, "4"))).rejects.toThrow(/has format 4/);
  });

  it("exits with 0 when proved, 1 when a proof fails, and 2 for a file that is no module", async () => {
    const cwd = mkdtempSync(join(tmpdir(), "limbsmith-"));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    const statusOf = (text) => {
      writeFileSync(join(cwd, "f.ts"), text);
      return run(["verify", "f.ts"], { cwd, stdout() {}, stderr() {}, isTerminal: false });
    };
    const code = await small();
    expect([await statusOf(code), await statusOf(withBranch(code)), await statusOf("let x;")]).toEqual([0, 1, 2]);
  });

  it("never passes when it is cut short, even between two functions", async () => {
    const code = await small();
    const random = seeded("cuts");
    const ends = [...code.matchAll(/^\}\n\n|^\/\/.*\n/gm)].map((match) => match.index + match[0].length);
    for (const end of [...ends, ...Array.from({ length: 40 }, () => random.below(code.length - 2))]) {
      const outcome = await verify(code.slice(0, end)).then(
        ({ ok }) => ok,
        ({ name }) => name,
      );
      expect([false, "InputError"], `cut at ${end}`).toContain(outcome);
    }
  });

  it("gives a report or an InputError however it is garbled", async () => {
    const code = await small();
    const random = seeded("noise");
    const noise = [
      ..."()[]{}<>`'\"\\/*-+=!.,;:#@\n\0",
      "1e999",
      "1e-320",
      "99999999999999999999",
      "0",
      "/*",
      "out",
      "mul",
    ];
    for (let i = 0; i < 90; i++) {
      const at = random.below(i % 3 === 0 ? 700 : code.length);
      const garbled = code.slice(0, at) + random.pick(noise) + code.slice(at + random.below(4));
      const outcome = await verify(garbled).then(
        ({ ok }) => typeof ok,
        ({ name }) => name,
      );
      expect(["boolean", "InputError"], `noise at ${at}`).toContain(outcome);
    }
  });

  it("fails, without overflowing the stack, on deep nesting, long sums and recursion", async () => {
    const code = await small();
    for (const statement of [
      `const x = ${"(".repeat(20_000)}1${")".repeat(20_000)};`,
      `out[0] = ${"1e15 + ".repeat(20_000)}1;`,
      "add(out, a, b);",
    ]) {
      expect((await verify(edited(code, / {2}const a0/, `${statement}\n$&`, "function add("))).ok).toBe(false);
    }
  });

  it("is read and never run", async () => {
    const code = `${await small()}const trace = (globalThis.limbsmithRan = true);\n`;
    onTestFinished(() => delete globalThis.limbsmithRan);
    await verify(code);
    expect(globalThis.limbsmithRan).toBeUndefined();
    load(code);
    expect(globalThis.limbsmithRan).toBe(true);
  });
});
