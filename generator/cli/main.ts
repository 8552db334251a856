#!/usr/bin/env node
import { fstatSync, writeFileSync } from "node:fs";
import { fileError } from "../input/files.js";
import { EXIT } from "./io.js";
import { run } from "./run.js";

// A reader that closes the pipe early, as `head` does, has had what it wanted.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  process.stderr.write(`error: Cannot write to standard output: ${error.code}.\n`);
  process.exitCode = EXIT.badInput;
});
process.stderr.on("error", () => {});

/** When standard output is a file, Node's stream does not notice a short write. */
function writeOut(text: string): void {
  try {
    if (fstatSync(process.stdout.fd).isFile()) writeFileSync(process.stdout.fd, text);
    else process.stdout.write(text);
  } catch (error) {
    throw fileError(error, "write", "standard output");
  }
}

const status = await run(process.argv.slice(2), {
  cwd: process.cwd(),
  stdin: () => process.stdin,
  stdout: writeOut,
  stderr: (text) => process.stderr.write(text),
  isTerminal: process.stderr.isTTY === true && process.env.TERM !== "dumb",
});
// process.exit() would drop output that a pipe has not yet taken.
process.exitCode ??= status;
