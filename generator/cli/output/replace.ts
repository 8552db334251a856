import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

export interface OutputFile {
  /** Absolute. */
  readonly path: string;
  readonly text: string;
}

const MAX_LINKS = 40;
const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Where a path leads, through symbolic links, even if nothing is there yet. */
export function destinationOf(path: string, links = 0): string {
  if (fs.existsSync(path) || dirname(path) === path) return fs.realpathSync.native(path);
  const place = join(destinationOf(dirname(path), links), basename(path));
  if (!fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place;
  if (links >= MAX_LINKS) throw Object.assign(new Error("too many symbolic links"), { code: "ELOOP" });
  return destinationOf(resolve(dirname(place), fs.readlinkSync(place)), links + 1);
}

/** Whether an action that is allowed to fail succeeded. */
function attempt(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** A set of replacements that can be taken back until it is closed. */
class Transaction {
  private readonly spares: string[] = [];
  private readonly newFolders: string[] = [];
  private readonly restorers: (() => void)[] = [];

  /** Writes the text beside its destination, and returns the step that moves it there. */
  prepare({ path, text }: OutputFile): () => void {
    const destination = destinationOf(path);
    const folder = dirname(destination);
    this.createFolder(folder);
    const old = fs.statSync(destination, { throwIfNoEntry: false });
    const [fresh, backup] = [this.spareIn(folder), this.spareIn(folder)];
    const descriptor = fs.openSync(fresh, "wx");
    try {
      // Unlike writeSync, this goes on after a short write, and so meets the error that cut it short.
      fs.writeFileSync(descriptor, text);
      if (old) {
        attempt(() => fs.fchownSync(descriptor, old.uid, old.gid));
        attempt(() => fs.fchmodSync(descriptor, old.mode));
      }
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (old && !attempt(() => fs.linkSync(destination, backup))) fs.copyFileSync(destination, backup);
    return () => {
      fs.renameSync(fresh, destination);
      this.restorers.unshift(() => (old ? fs.renameSync(backup, destination) : fs.unlinkSync(destination)));
    };
  }

  close(succeeded: boolean): void {
    if (!succeeded) this.restorers.forEach(attempt);
    for (const path of this.spares) attempt(() => fs.unlinkSync(path));
    if (!succeeded) for (const folder of this.newFolders) attempt(() => fs.rmdirSync(folder));
  }

  private spareIn(folder: string): string {
    const path = join(folder, `.limbsmith-${randomBytes(6).toString("hex")}.tmp`);
    this.spares.push(path);
    return path;
  }

  private createFolder(folder: string): void {
    if (fs.existsSync(folder)) return;
    this.createFolder(dirname(folder));
    fs.mkdirSync(folder, { recursive: true });
    this.newFolders.unshift(folder);
  }
}

/**
 * Replaces all the files or none, each in one step. `explain` gives the error to throw when one cannot be written.
 * An interrupt in these few moments is ignored, since it would leave them half done.
 */
export function replaceFiles(files: readonly OutputFile[], explain: (error: unknown, path: string) => unknown): void {
  const step = <Result>(path: string, action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw explain(error, path);
    }
  };
  const ignore = (): void => {};
  const transaction = new Transaction();
  let succeeded = false;
  for (const signal of INTERRUPTS) process.on(signal, ignore);
  try {
    const moves = files.map((file) => ({ path: file.path, move: step(file.path, () => transaction.prepare(file)) }));
    for (const { path, move } of moves) step(path, move);
    succeeded = true;
  } finally {
    transaction.close(succeeded);
    for (const signal of INTERRUPTS) process.off(signal, ignore);
  }
}
