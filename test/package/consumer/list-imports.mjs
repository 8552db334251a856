/** Imports the module named on the command line, and prints the URL of every file that this loads. */
import { writeSync } from "node:fs";
import { register } from "node:module";
import { isMainThread } from "node:worker_threads";

/** Node calls this hook in another thread, on a second instance of this file. */
export function load(url, context, nextLoad) {
  writeSync(1, `${url}\n`);
  return nextLoad(url, context);
}

if (isMainThread) {
  register(import.meta.url);
  await import(process.argv[2]);
}
