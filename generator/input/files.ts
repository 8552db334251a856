import { createReadStream, readFileSync, statSync } from "node:fs";
import { InputError } from "../common/errors.js";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a part of the path is a file, not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would pass the limit on file size",
  EBUSY: "another program is using it",
  EIO: "the disk reported an error",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
  ERR_INVALID_ARG_VALUE: "the name is not a valid path",
};

/** An error of the file system as an InputError; any other error as it is. */
export function fileError(error: unknown, verb: "read" | "write", label: string): unknown {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return code === undefined ? error : new InputError(`Cannot ${verb} ${label}: ${REASONS[code] ?? code}.`);
}

function tooLong(label: string, limit: number): InputError {
  return new InputError(`Cannot read ${label}: it is past the limit of ${limit / 2 ** 20} MiB.`);
}

/** Reads a stream to its end, but stops as soon as it is past `limit` bytes, so an endless one is refused too. */
export async function readStream(open: () => AsyncIterable<Uint8Array>, label: string, limit: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of open()) {
      size += chunk.length;
      if (size > limit) throw tooLong(label, limit);
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError(error, "read", label);
  }
  return Buffer.concat(chunks);
}

/** Reads a file of at most `limit` bytes. `label` is its name in messages. */
export function readFileUpTo(path: string, label: string, limit: number): Promise<Buffer> {
  return readStream(() => createReadStream(path), label, limit);
}

/** `readFileUpTo` without waiting. It takes no pipe or device, which could block for ever. */
export function readFileNow(path: string, label: string, limit: number): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new InputError(`Cannot read ${label}: it is a folder or a device, not a file.`);
    if (stats.size > limit) throw tooLong(label, limit);
    return readFileSync(path);
  } catch (error) {
    throw fileError(error, "read", label);
  }
}
