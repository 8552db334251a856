import { expect, test } from "vitest";
import { verify } from "../../generator/index.js";
import { frozenModules } from "./format-2/frozen.js";

const modules = [2, 3].flatMap((format) => frozenModules(format).map((module) => ({ format, ...module })));

test.each(modules)("a module of format $format gets the verdict that it got: $name", async ({ code, statuses }) => {
  const { failures, functions } = await verify(code);
  expect(failures).toEqual([]);
  expect(Object.fromEntries(functions.map(({ name, status }) => [name, status]))).toEqual(statuses);
});
