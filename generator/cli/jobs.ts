import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError, OptionError } from "../common/errors.js";
import type { ModuleRequest } from "../input/config/config.js";
import { decodeText } from "../input/decode.js";
import { readFileUpTo } from "../input/files.js";
import { MAX_FILE_BYTES } from "../input/limits.js";
import type { Io } from "./io.js";
import { displayPath } from "./output/disk.js";
import { pathsOf, type Targets, targetsOf } from "./output/targets.js";
import { resolveSubject, type Subject } from "./subject.js";

const DEFAULT_CONFIG = "limbsmith.config.json";

/** One module to generate into files. */
export interface Job extends Subject {
  readonly targets: Targets;
  /** The absolute paths of the formulas' files. */
  readonly sources: readonly string[];
  /** Makes an error name the place that asked for the module. */
  locate(error: unknown): unknown;
}

/** The job for a request with `out`. Its paths are relative to `folder`. */
export async function jobFor(request: ModuleRequest, out: string, io: Io, folder: string = io.cwd): Promise<Job> {
  const targets = targetsOf(out, request.tests ?? false, folder);
  // CommonJS is JavaScript too.
  const agrees = request.language === undefined || (request.language === "js" && targets.language === "cjs");
  const { spec, reading } = await resolveSubject(
    agrees ? { ...request, language: targets.language } : request,
    io,
    folder,
  );
  if (spec.language !== targets.language) {
    throw new OptionError(
      "language",
      `--language ${spec.language} does not agree with ${out}.`,
      "Leave --language out: the file name sets it.",
    );
  }
  const sources = (spec.kind === "fixed" && spec.formulas?.flatMap(({ disk }) => disk?.location ?? [])) || [];
  return { spec, reading, targets, sources, locate: (error) => error };
}

/** Records which module writes each file. Case is ignored, as it is on the disks of Windows and macOS. */
function claimPaths(owners: Map<string, number>, targets: Targets, index: number, cwd: string): void {
  for (const path of pathsOf(targets)) {
    const owner = owners.get(path.toLowerCase());
    if (owner !== undefined) {
      throw new OptionError(
        "out",
        `modules[${owner}] writes ${displayPath(path, cwd)} too.`,
        "Give each module a file of its own.",
      );
    }
    owners.set(path.toLowerCase(), index);
  }
}

/** What tells a file from all others, whichever link or spelling leads to it. */
function identityOf(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

/** Throws if a job would write a file that any job reads formulas from. */
export function checkSourcesAreKept(jobs: readonly Job[], cwd: string): void {
  const sources = new Set(jobs.flatMap((job) => job.sources.flatMap((path) => identityOf(path) ?? [])));
  for (const { targets, locate } of jobs) {
    const path = pathsOf(targets).find((target) => sources.has(identityOf(target) ?? ""));
    if (path === undefined) continue;
    const problem = `${displayPath(path, cwd)} is a source of the formulas, so it cannot be written.`;
    throw locate(new OptionError("out", problem, "Choose another file for --out."));
  }
}

/**
 * The jobs of a config file: the given one, or limbsmith.config.json in the current folder.
 * @param example a command with a modulus, to suggest if there is no such file
 */
export async function configJobs(file: string | undefined, io: Io, example: string): Promise<Job[]> {
  const label = file ?? DEFAULT_CONFIG;
  const path = resolve(io.cwd, label);
  if (file === undefined && !existsSync(path)) {
    throw new InputError(
      `No modulus was given, and there is no ${DEFAULT_CONFIG} in this folder.`,
      `Give one, as in: limbsmith ${example}. Or name a config file with --config.`,
    );
  }
  const { parseConfig } = await import("../input/config/config.js");
  const entries = parseConfig(decodeText(await readFileUpTo(path, label, MAX_FILE_BYTES)), label);
  const owners = new Map<string, number>();
  const jobs: Job[] = [];
  for (const [index, { request, locate }] of entries.entries()) {
    try {
      if (request.from === "-")
        throw new OptionError("from", "A config file cannot read standard input.", "Name a file.");
      // A config is shared between systems, so both separators work on all of them.
      const paths = [request.out, request.from, request.formulas];
      const [out = "", from, formulas] = paths.map((relative) => relative?.replaceAll("\\", "/"));
      const job = await jobFor({ ...request, from, formulas }, out, io, dirname(path));
      claimPaths(owners, job.targets, index, io.cwd);
      jobs.push({ ...job, locate });
    } catch (error) {
      throw locate(error);
    }
  }
  return jobs;
}
