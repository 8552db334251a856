#!/usr/bin/env node
import { EXIT } from "./io.js";
import { run } from "./run.js";

// A reader that closes the pipe early, as `head` does, has had what it wanted.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  process.stderr.write(`error: Cannot write to standard output: ${error.code}.\n`);
  process.exitCode = EXIT.badInput;
});
process.stderr.on("error", () => {});

const status = await run(process.argv.slice(2), {
  cwd: process.cwd(),
  stdin: () => process.stdin,
  stdout: (text) => process.stdout.write(text),
  stderr: (text) => process.stderr.write(text),
  isTerminal: process.stderr.isTTY === true && process.env.TERM !== "dumb",
});
// process.exit() would drop output that a pipe has not yet taken.
process.exitCode ??= status;
