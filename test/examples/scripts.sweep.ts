import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../support/modules.js";

const VERDICTS = /^Its message: true\nAnother: +false\n$/;

test.each(
  Object.entries({
    poseidon: /^Plain bigint: (\d{70,}n)\nCompiled: +\1\n$/,
    x25519: /^Alice: ([0-9a-f]{64})\nBob: +\1\n$/,
    ed25519: VERDICTS,
    secp256k1: VERDICTS,
    "bls12-381-g2": /^Same point as noble: true\n$/,
  }),
)("%s/main.ts runs and reports success", (name, output) => {
  const options = { cwd: ROOT, env: { ...process.env, FORCE_COLOR: "0" }, encoding: "utf8" } as const;
  expect(execFileSync(process.execPath, ["--import", "tsx", `examples/${name}/main.ts`], options)).toMatch(output);
});
