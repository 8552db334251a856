import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startProgress } from "../../generator/cli/progress.js";
import { project } from "./project.js";

test.each(["--help", "generate --help", "explain --help", "verify -h", "help presets"])(
  "%s shows examples",
  async (args) => {
    expect(await project().run(args)).toEqual({
      status: 0,
      stdout: expect.stringMatching(/Examples:\n {2}limbsmith /),
      stderr: "",
    });
  },
);

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect(await project().run("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
});

test("presets lists names and sizes, and values as JSON", async () => {
  expect((await project().run("presets")).stdout).toMatch(/^bn254-fr +254 +BN254/m);
  const presets = JSON.parse((await project().run("presets --json")).stdout);
  expect(presets).toContainEqual(expect.objectContaining({ name: "mersenne31", bits: 31, modulus: "2147483647" }));
});

test("an error has the cause, and the fix aligned under it", async () => {
  expect((await project().run("generate 2^256 --reduction montgomery")).stderr).toBe(
    "error: Montgomery reduction needs an odd modulus, and 2^256 is even.\n       Use --reduction barrett, or leave --reduction out.\n",
  );
});

test.each([
  [[], /Usage: limbsmith/],
  ["generat 97", /Unknown command 'generat'\.\n {7}Did you mean generate\?/],
  ["generate 97 --reducton barrett", /Did you mean --reduction\?/],
  ["generate secp265k1-fp --out x.ts", /Did you mean secp256k1-fp\?/],
  ["generate 2^255 - 19", /in quotes/],
  ["generate -7 --out x.ts", /negative/],
  ["generate 97 --out", /argument missing/],
  ["generate", /no limbsmith\.config\.json/],
  ["generate --out x.ts", /--out needs a modulus/],
  ["generate 97 --config c.json", /cannot be used with --config/],
  ["generate --config c.json", /Cannot read c\.json: there is no such file/],
  ["generate --limbs 1000000", /limit of 16,384 bits/],
  ["generate --bits 2k", /--bits must be an integer .* not "2k"/],
  ["generate 97 --from m.txt", /--from cannot be used with a modulus/],
  ["generate --from m.txt", /Cannot read m\.txt: there is no such file/],
  ["generate --from .", /it is a folder/],
  ["generate --from -", /standard input: The modulus is empty/],
  ["generate 97 --pick p", /needs --from/],
  ["generate 97 --check", /--out/],
  ["generate 97 --tests", /--out/],
  ["generate 97 --out x.ts --check --force", /cannot be used with/],
  ["generate 97 --out x.txt", /must end in \.ts/],
  ["generate 97 --out x.d.ts", /not in \.d\.ts/],
  ["generate 97 --out x.ts --language js", /does not agree/],
  ["generate 97 --out a\nb.ts", /control character/],
  ['generate 97 --out a"b.ts --tests', /cannot import/],
  ["generate 97 --name */x --out x.ts", /--name cannot be/],
  ["explain", /No modulus/],
  ["verify", /Missing required argument/],
  ["verify x.ts", /Cannot read x\.ts/],
])("%j exits with 2 and touches nothing", async (args, message) => {
  const folder = project();
  expect(await folder.run(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(folder.list()).toEqual([]);
});

test("an input past the size limit is refused", async () => {
  expect((await project().run("generate --from -", "7".repeat(2 ** 20 + 1))).stderr).toMatch(/limit of 1 MiB/);
});

test.each([
  [true, "\r\x1b[K[2 s] late\r\x1b[K"],
  [false, ""],
])("progress shows after a second, and only on a terminal (%s)", (isTerminal, expected) => {
  let [time, shown] = [0, ""];
  const progress = startProgress({ isTerminal, stderr: (text) => (shown += text) }, () => time);
  progress.step("early");
  progress.clear();
  time = 2500;
  progress.step("late");
  progress.clear();
  expect(shown).toBe(expected);
});
