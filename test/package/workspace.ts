import { spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const TOOLCHAINS = join(ROOT, "test/package/toolchains");

/** Without what `npm run` and vitest add, so that nothing of this checkout can be found by accident. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_|VITEST|NODE_(ENV|PATH)$|FORCE_COLOR$|INIT_CWD$)/.test(name),
    ),
  ),
  NO_COLOR: "1",
  PATH: (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  /** Standard output and standard error together. */
  readonly output: string;
}

export function attempt(cwd: string, command: string, ...args: string[]): Promise<Outcome> {
  const child = spawn(command, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"], timeout: 500_000 });
  let [stdout, output] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (text) => {
    stdout += text;
    output += text;
  });
  child.stderr.setEncoding("utf8").on("data", (text) => {
    output += text;
  });
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, stdout, output }));
  });
}

/** Gives the standard output of a command that must succeed. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { status, stdout, output } = await attempt(cwd, command, ...args);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed in ${cwd}\n${output}`);
  return stdout;
}

/** `--no` keeps npx from fetching a package of that name when the command is missing. */
export const npx = (cwd: string, ...args: string[]) => run(cwd, "npx", "--no", "--", ...args);
export const node = async (cwd: string, ...args: string[]) => (await run(cwd, "node", ...args)).trim();

/** A folder outside the checkout, with a git repository of the work tree as it is now: no dist, no node_modules. */
export async function createWorkspace() {
  const folder = mkdtempSync(join(tmpdir(), "limbsmith-package-"));
  const repository = join(folder, "repository");
  mkdirSync(repository);
  const files = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file !== "" && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  await run(repository, "git", "init", "--quiet");
  await run(repository, "git", "add", ".");
  await run(repository, "git", ...identity, "commit", "--quiet", "--message", "Snapshot");
  return { folder, repository, remove: () => rmSync(folder, { recursive: true, force: true }) };
}
