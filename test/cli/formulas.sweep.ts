import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { project } from "./project.js";

test("a config's formulas give the same module as the flag, and a changed import makes it stale", async () => {
  const modules = [{ modulus: 1000003, formulas: "src\\f.ts", out: "fast.cjs", only: ["scale"] }];
  const folder = project({
    "app/c.json": JSON.stringify({ version: 1, modules }),
    "app/src/f.ts": 'import { K } from "./k.js";\nexport const scale = (x: bigint): bigint => (x * K) % 1000003n;\n',
    "app/src/k.ts": "export const K = 5n;\n",
  });
  expect((await folder.run("generate --config app/c.json")).stderr).toContain("Wrote");
  expect(createRequire(import.meta.url)(folder.path("app/fast.cjs")).scale(-1n)).toBe(999998n);
  const check = () => folder.run("generate 1000003 --formulas app/src/f.ts --only scale --out app/fast.cjs --check");
  expect((await check()).status).toBe(0);
  folder.write("app/src/k.ts", "export const K = 7n;\n");
  expect(await check()).toMatchObject({ status: 1, stderr: expect.stringMatching(/stale: app.fast\.cjs/) });
});
