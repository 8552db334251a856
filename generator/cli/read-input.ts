import { resolve } from "node:path";
import { readFileUpTo, readStream } from "../input/files.js";
import type { Io } from "./io.js";

/** The name of an input in messages. */
export function inputLabel(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** The bytes of a file, or of standard input for `-`. */
export function readInput(path: string, io: Io, limit: number): Promise<Buffer> {
  const label = inputLabel(path);
  return path === "-" ? readStream(() => io.stdin(), label, limit) : readFileUpTo(resolve(io.cwd, path), label, limit);
}
