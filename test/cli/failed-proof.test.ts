import { expect, test, vi } from "vitest";
import { project } from "./project.js";

// A printer with a bug: the first carry of every routine has the wrong sign.
vi.mock("../../generator/emit/print-routine.js", async (original) => {
  const { printRoutine } = await original();
  return { printRoutine: (...args) => printRoutine(...args).replace(/(?<=Low = \w+) - /, " + ") };
});

test("a module whose text fails the proof is not written, and the status is 1", async () => {
  const folder = project({ "lib/keep.txt": "" });
  const { status, stderr } = await folder.run("generate 2^61-1 --out lib/field.ts");
  expect(status).toBe(1);
  expect(stderr).toMatch(/failed its proof[\s\S]*: mul: /);
  expect(folder.list("lib")).toEqual(["keep.txt"]);
});
