import { expect, test } from "vitest";
import { verify } from "../../../generator/index.js";
import { frozenModules } from "./frozen.js";

test.each(frozenModules())("a module of format 2 gets the verdict that it got: $name", async ({ code, statuses }) => {
  const { failures, functions } = await verify(code);
  expect(failures).toEqual([]);
  expect(Object.fromEntries(functions.map(({ name, status }) => [name, status]))).toEqual(statuses);
});
