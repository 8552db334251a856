import { transformSync } from "esbuild";
import { expect } from "vitest";
import { CLEAN, type Files, typeCheck } from "../../support/tools.js";

/** The modules compile under the strictest settings, and use nothing that a bundler or a security policy trips over. */
export function expectPortable(files: Files): void {
  expect(typeCheck(files)).toEqual(CLEAN);
  for (const [name, code] of Object.entries(files)) {
    const bare = transformSync(code, { loader: "ts", minifyWhitespace: true }).code;
    expect(/\*\*|\b(import|require|eval|Function)\b/.exec(bare)?.[0], name).toBeUndefined();
    expect(/@ts-(nocheck|ignore|expect-error)|^import /m.exec(code)?.[0], name).toBeUndefined();
  }
}
