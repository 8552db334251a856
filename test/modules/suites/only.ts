import { expect } from "vitest";
import { type GenerateOptions, generate } from "../../../generator/index.js";
import { checkContexts, checkModule } from "../../support/checks/index.js";
import { type Arithmetic, isSized, load, type Sized } from "../../support/modules.js";

export const exportedNames = (code: string): string[] =>
  [...code.matchAll(/^export \w+ (\w+)/gm)].map((match) => match[1] as string);

/**
 * Generates the module with only these exports, and returns its text. Both modules have one layout, so the checks can
 * run on the whole one with the trimmed one's functions put in their place.
 */
export async function checkOnly(options: GenerateOptions, whole: Arithmetic | Sized, only: string[]): Promise<string> {
  const { code } = await generate({ ...options, only });
  const { module } = load<object>(code);
  expect(Object.keys(module).sort()).toEqual(only.filter((name) => name in whole).sort());
  expect(exportedNames(code)).toEqual(expect.arrayContaining(only));
  const mixed = { ...whole, ...module };
  if (isSized(mixed)) checkContexts({ module: mixed, code }, 1001n, 1);
  else checkModule({ module: mixed, code }, mixed.MODULUS, 1);
  return code;
}
