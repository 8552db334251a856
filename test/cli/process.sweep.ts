import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { project } from "./project.js";

const cwd = fileURLToPath(new URL("../..", import.meta.url));
const start = (...args) => spawn(process.execPath, ["--import", "tsx", "generator/cli/main.ts", ...args], { cwd });
const statusOf = async (child) => (await once(child, "close"))[0];

test("bad standard input gives status 2 and no stack trace", async () => {
  const child = start("generate", "--from", "-");
  child.stdin.end("12.5\n");
  const [status, stderr] = await Promise.all([statusOf(child), text(child.stderr)]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: standard input: .*not an integer.*\n.*\n$/)]);
});

test("a reader that closes the pipe early causes no error", async () => {
  const child = start("presets");
  child.stdout.destroy();
  expect(await Promise.all([statusOf(child), text(child.stderr)])).toEqual([0, ""]);
});

test("a module larger than a pipe's buffer arrives whole", async () => {
  const child = start("generate", "p521-fr");
  const [status, stdout, inProcess] = await Promise.all([
    statusOf(child),
    text(child.stdout),
    project().run("generate p521-fr"),
  ]);
  expect(stdout.length).toBeGreaterThan(65_536);
  expect([status, stdout]).toEqual([0, inProcess.stdout]);
});
