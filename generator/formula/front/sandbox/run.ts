/** Runs the top level of a formula's files where it can reach nothing, and copies what it leaves. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { InputError } from "../../../common/errors.js";
import { type FormulaSources, HELPER_MODULE, shownPath } from "../../../spec/formula-sources.js";
import { placeOf } from "../refusal.js";
import { ASSERT } from "./assert.js";
import { decodeHeap } from "./decode.js";
import { type EngineRequest, runEngine } from "./engine.js";
import { nameBuiltIns } from "./guest/built-ins.js";
import { copyHeap } from "./guest/copy-heap.js";
import { makeDraws } from "./guest/draws.js";
import { makeEncodings } from "./guest/encodings.js";
import { setGlobals } from "./guest/globals.js";
import { type GuestParts, makeGuest } from "./guest/main.js";
import { makeLoader } from "./guest/modules.js";
import { makeRecorder } from "./guest/recorder.js";
import { makeStubs } from "./guest/stubs.js";
import { Sites } from "./instrument.js";
import { moduleText } from "./module-text.js";
import type { Failure, Job, ModuleText, Reply } from "./protocol.js";
import type { Snapshot } from "./snapshot.js";

/** The engine polls once in 10,000 calls and jumps, so the first limit is the same on every machine. */
const LIMITS: EngineRequest["limits"] = { polls: 10_000, seconds: 5, bytes: 256 << 20, stack: 1 << 20 };

const PARTS: GuestParts = {
  copyHeap,
  makeDraws,
  makeEncodings,
  makeLoader,
  makeRecorder,
  makeStubs,
  nameBuiltIns,
  setGlobals,
};

/** A tool that keeps the names of functions, as tsx does, puts calls of this helper in their text. */
const KEEP_NAMES = "const __name = (made) => made;";

const PRECOMPUTE = "Compute large tables beforehand, and import them from a JSON file.";

function explain({ cause, detail, hint }: Failure): readonly [problem: string, hint: string] {
  const text = detail.replace(/[\p{C}\u2028\u2029]+/gu, " ");
  const pure = "The top level has no files, network, environment, clock or randomness.";
  switch (cause) {
    case "forbidden":
    case "placed":
    case "unset":
      return [
        `the top level uses ${text}, which it cannot have here.`,
        `${pure} Write the value out, or import it from a JSON file.`,
      ];
    case "threw":
      if (/'(?:mod|inv|pow)' is not defined$/.test(text))
        return [`the top level throws ${text}.`, `Import it from "${HELPER_MODULE}".`];
      return [
        `the top level throws ${text.replace(/\.?$/, ".")}`,
        / is not defined$/.test(text) ? `Declare or import it. ${pure}` : "The file must load without an error.",
      ];
    case "time":
      return ["the top level takes too long.", `Check that every loop ends. ${PRECOMPUTE}`];
    case "memory":
      return [
        `the top level needs more than ${LIMITS.bytes >> 20} MiB of memory.`,
        "Check that every loop ends, and keep tables small.",
      ];
    case "stack":
      return ["the top level recurses too deeply.", "Check that the recursion ends, or write it as a loop."];
    case "unsettled":
      return ["the top level awaits something that never happens.", pure];
    default:
      return [text, hint ?? ""];
  }
}

function isRandom({ cause, detail }: Failure): boolean {
  return cause === "forbidden" && /random/i.test(detail);
}

function ask(job: Job): Reply {
  const { resolve } = createRequire(import.meta.url);
  const parts = Object.entries(PARTS).map(([name, part]) => `${name}: ${part}`);
  const request: EngineRequest = {
    core: resolve("quickjs-emscripten-core"),
    variant: resolve("@jitl/quickjs-singlefile-cjs-release-sync"),
    guest: `(job, ask) => { "use strict"; ${KEEP_NAMES} return (${makeGuest})({ ${parts} }, job, ask); }`,
    job: JSON.stringify(job),
    limits: LIMITS,
  };
  // QuickJS starts asynchronously, and a process of its own also gives all its memory back.
  const { stdout, error } = spawnSync(
    process.execPath,
    ["--stack-size=3900", "-e", `${KEEP_NAMES} (${runEngine})(require)`],
    {
      input: JSON.stringify(request),
      encoding: "utf8",
      env: { ELECTRON_RUN_AS_NODE: "1", TZ: "UTC" },
      maxBuffer: LIMITS.bytes,
      windowsHide: true,
    },
  );
  if (stdout?.endsWith("}")) return JSON.parse(stdout);
  throw new InputError(
    `The sandbox for the formulas' top level did not run${error ? ` (${(error as NodeJS.ErrnoException).code})` : ""}.`,
    "It needs a Node.js that has WebAssembly and may start a child process.",
  );
}

/** The helpers run from their own source, which lies beside the compiler's. */
function helperText(sources: FormulaSources, sites: Sites): ModuleText {
  const path = `runtime${extname(new URL(import.meta.url).pathname)}`;
  return moduleText(sources, { path, text: readFileSync(new URL(`../../${path}`, import.meta.url), "utf8") }, sites);
}

/** The top level stopped where it drew something at random. */
export class NeedsRandomness extends InputError {}

export class Sandbox {
  private readonly sources: FormulaSources;
  private readonly sites = new Sites();
  private readonly job: Job;

  /** @param wanted the exports to copy, if not all */
  constructor(sources: FormulaSources, wanted: readonly string[] | undefined, stream: Job["stream"]) {
    this.sources = sources;
    const modules = [...sources, ASSERT].map((file) => [file.path, moduleText(sources, file, this.sites)] as const);
    const helpers = sources.some(({ text }) => text.includes(HELPER_MODULE)) ? HELPER_MODULE : undefined;
    if (helpers) modules.push([helpers, helperText(sources, this.sites)]);
    this.job = {
      entry: sources[0].path,
      helpers,
      modules,
      names: this.sites.names,
      wanted,
      dropsDoubtful: false,
      stream,
    };
  }

  private errorFor(failure: Failure): InputError {
    const [problem, hint] = explain(failure);
    const node = this.sites.nodes[failure.site ?? -1];
    const place = node ? placeOf(node) : `${shownPath(this.sources[0])}:1:1`;
    return new InputError(failure.cause === "broken" ? problem : `${place}: ${problem}`, hint);
  }

  /**
   * Code that goes on without what it asked for may take a path that it would not take in Node. The user's own code is
   * refused. A package does that to probe its host, and needs no warning where it asked for randomness or a path.
   */
  private warningsFor(caught: readonly Failure[]): string[] {
    const byPackage = new Map<string, string>();
    for (const failure of caught.filter(({ cause }) => cause !== "missing")) {
      const path = this.sites.nodes[failure.site ?? -1]?.getSourceFile().fileName;
      const owner = this.sources.find((file) => file.path === path)?.disk?.package?.name;
      const error = this.errorFor(failure);
      if (!owner) throw error;
      if (failure.cause === "placed" || isRandom(failure) || byPackage.has(owner)) continue;
      byPackage.set(owner, `${error.problem} It goes on without, and is compiled as it then stands.`);
    }
    return [...byPackage.values()];
  }

  /** @param dropsDoubtful whether to skip the imports that only some tools run */
  run(dropsDoubtful = false): Snapshot {
    const reply = ask({ ...this.job, dropsDoubtful });
    if ("failure" in reply) {
      const error = this.errorFor(reply.failure);
      throw isRandom(reply.failure) ? new NeedsRandomness(error.problem, error.hint) : error;
    }
    const { heap, ran, caught } = reply;
    const digest = createHash("sha256").update(JSON.stringify(heap)).digest("hex");
    return { ...decodeHeap(heap, this.sites), patched: heap.patched, ran, warnings: this.warningsFor(caught), digest };
  }
}
