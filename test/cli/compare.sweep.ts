import { expect, test, vi } from "vitest";
import { project } from "./project.js";

const P = 2n ** 61n - 1n;
const COMPARE = `compare ${P} --formulas`;

test("compare runs each kind beside the source, with checks that throw and integers that count", async () => {
  const { run } = project({
    "lib/field.ts": `export const P = ${P}n;`,
    "delay.ts": `import { P } from "./lib/field.js";
      export default function delay(x: bigint, steps: bigint, more: bigint[]) {
        if (x < 0n || x >= P) throw new RangeError(\`\${x} is no field element\`);
        for (let i = 0n; i < steps; i++) x = (x * x + 1n) % P;
        return { x: -x, sums: more.map((y) => x + y) };
      }`,
  });
  const { status, stdout, stderr } = await run(`${COMPARE} delay.ts --wasm --out unused.ts --json`);
  expect(stderr).toMatch(/no sandbox[\s\S]*timing delay/);
  const [delay] = JSON.parse(stdout).modules[0].functions;
  expect([status, delay.ok, delay.differences]).toEqual([0, true, []]);
  expect(Math.min(delay.inputs.same, delay.inputs.sameError)).toBeGreaterThan(0);
  expect(delay.kinds.map(({ kind }) => kind)).toEqual(["limbs", "wasm", "bigint", "bigint+wasm"]);
  for (const { speedup, gzippedBytes } of delay.kinds) expect(Math.min(speedup, gzippedBytes)).toBeGreaterThan(0);
});

test("a difference is status 1, with the input", async () => {
  // The generator's sandbox does not have this global, so the source has another constant than the modules.
  vi.stubGlobal("onlyInThisProcess", true);
  const { run } = project({
    "limbsmith.config.json": JSON.stringify({
      version: 1,
      modules: [{ modulus: `${P}`, formulas: "f.ts", out: "out.ts" }],
    }),
    "f.ts": `const C = typeof onlyInThisProcess === "undefined" ? 1n : 2n;\nexport const f = (p: { x: bigint }, k: Uint8Array) => p.x * C + BigInt(k[1]);`,
    "inputs.json": '{ "f": [[{ "x": 0 }, [0, 0]], [{ "x": 100000000000000001 }, "0x0005"]] }',
  });
  const { status, stdout } = await run("compare --inputs inputs.json");
  expect(status).toBe(1);
  expect(stdout).toContain(`With the arguments [{"x":"100000000000000001"},[0,5]]
    the source gives "200000000000000007"
    the limbs module gives "100000000000000006"`);
});

test.each([
  ["f.ts --inputs bad.json", '{ "f": [["1", "x"]] }', "bad.json: f[0][1] must be an integer"],
  ["f.ts --inputs bad.json", '[["1"]]', "f[0] must be an array of 2"],
  ["f.ts --inputs bad.json", '{ "g": [] }', 'no function "g"'],
  ["f.ts --inputs bad.json", "{ f: 1 }", "bad.json:1:3: this is not JSON"],
  ["f.ts --inputs none.json", "", "none.json"],
  ["f.ts --only mul", "", "nothing to compare"],
  ["f.ts --seed x", "", "--seed must be an integer"],
])("compare --formulas %s with %s is status 2", async (args, json, message) => {
  const { run } = project({ "f.ts": "export const f = (a: bigint, b: bigint) => a * b;", "bad.json": json });
  expect(await run(`${COMPARE} ${args}`)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("compare needs formulas", async () => {
  expect(await project().run("compare 97")).toMatchObject({ status: 2, stderr: expect.stringContaining("--formulas") });
});
