import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Without what `npm run` and vitest add, so that nothing of this checkout can be found by accident. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|VITEST|NODE_(ENV|PATH)$|INIT_CWD$)/.test(name)),
  ),
  PATH: (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

export function attempt(cwd: string, command: string, ...args: string[]) {
  return spawnSync(command, args, { cwd, env, encoding: "utf8", maxBuffer: 1 << 26 });
}

/** Gives the standard output of a command that must succeed. */
export function run(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr, error } = attempt(cwd, command, ...args);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed in ${cwd}\n${error ?? stdout + stderr}`);
  return stdout;
}

/** A folder outside the checkout, with a git repository of the work tree as it is now: no dist, no node_modules. */
export function createWorkspace() {
  const folder = mkdtempSync(join(tmpdir(), "limbsmith-package-"));
  const repository = join(folder, "repository");
  mkdirSync(repository);
  for (const file of run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (file !== "" && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  run(repository, "git", "init", "--quiet");
  run(repository, "git", "add", ".");
  run(repository, "git", ...identity, "commit", "--quiet", "--message", "Snapshot");
  return { folder, repository, remove: () => rmSync(folder, { recursive: true, force: true }) };
}
