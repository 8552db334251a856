import type { Failure, Job, ModuleText, Reply, Services } from "../protocol.js";
import type { nameBuiltIns } from "./built-ins.js";
import type { copyHeap } from "./copy-heap.js";
import type { makeDraws } from "./draws.js";
import type { makeEncodings } from "./encodings.js";
import type { setGlobals } from "./globals.js";
import type { makeLoader } from "./modules.js";
import type { makeRecorder } from "./recorder.js";
import type { makeStubs } from "./stubs.js";

export interface GuestParts {
  readonly copyHeap: typeof copyHeap;
  readonly makeDraws: typeof makeDraws;
  readonly makeEncodings: typeof makeEncodings;
  readonly makeLoader: typeof makeLoader;
  readonly makeStubs: typeof makeStubs;
  readonly setGlobals: typeof setGlobals;
  readonly makeRecorder: typeof makeRecorder;
  readonly nameBuiltIns: typeof nameBuiltIns;
}

/** The engine calls `start`, runs the promises' jobs, and calls `finish`. If it stops the program, it asks `where`. */
export interface Guest {
  start(): void;
  finish(): string;
  where(): number | undefined;
}

/** @param ask takes the name of a service and its arguments, and gives its result or its error, all as JSON */
export function makeGuest(parts: GuestParts, jobText: string, ask: (request: string) => string): Guest {
  const { parse, stringify } = JSON;
  const job: Job = parse(jobText);
  const call = (name: unknown, args: unknown[]): string => {
    const { result, error } = parse(ask(stringify([name, args])));
    if (error !== undefined) throw new TypeError(error);
    return result;
  };
  const services = new Proxy({} as Services, {
    get:
      (_, name) =>
      (...args: unknown[]) =>
        call(name, args),
  });
  const recorder = parts.makeRecorder();
  const encodings = parts.makeEncodings(services);
  const draws = parts.makeDraws(job, encodings.globals);
  const stubs = parts.makeStubs(recorder, encodings, draws);
  parts.setGlobals(recorder, services, stubs, encodings.globals, draws);
  const builtIns = parts.nameBuiltIns(recorder);

  /** A number that JSON would round becomes a property that cannot be read. */
  const parseJson = ({ code, inexact = [] }: ModuleText): unknown => {
    const root = { data: parse(code) };
    for (const { keys, what, problem, hint } of inexact) {
      const path = ["data", ...keys];
      const holder = path.slice(0, -1).reduce<object>((part, key) => Object(Reflect.get(part, key)), root);
      const get = (): never => {
        recorder.failure ??= { cause: "missing", detail: problem, hint, site: recorder.at };
        throw new RangeError(problem);
      };
      recorder.opaque.set(get, what);
      Object.defineProperty(holder, path.at(-1) as string, { get, enumerable: true });
    }
    return root.data;
  };
  const loader = parts.makeLoader(job, recorder, stubs, parseJson);

  const failureOf = (thrown: unknown): Failure => {
    const site = recorder.at;
    // With no memory left for an error, the engine throws null.
    const detail =
      thrown === null
        ? "InternalError: out of memory"
        : (thrown instanceof Error || Object(thrown) !== thrown ? String(thrown) : "an object").slice(0, 300);
    if (/^InternalError: (?:out of memory|string too long)/.test(detail)) return { cause: "memory", detail, site };
    if (/^\w+Error: stack overflow/.test(detail)) return { cause: "stack", detail, site };
    return recorder.thrown.get(thrown) ?? { cause: "threw", detail, site };
  };

  let outcome: { exports: Map<string, unknown> } | { thrown: unknown } | undefined;
  const start = async (): Promise<void> => {
    try {
      for (const [name, helper] of job.helpers ? await loader.run(job.helpers) : [])
        builtIns.names.set(helper, `limbsmith/formula.${name}`);
      recorder.at = undefined;
      outcome = { exports: await loader.run(job.entry) };
    } catch (thrown) {
      outcome = { thrown };
    }
  };
  const reply = (): Reply => {
    if (recorder.failure) return { failure: recorder.failure };
    if (!outcome) return { failure: { cause: "unsettled", detail: "", site: recorder.at } };
    if ("thrown" in outcome) return { failure: failureOf(outcome.thrown) };
    const patched = builtIns.mend();
    const isClass = (value: unknown): boolean => /^class\b/.test(Function.prototype.toString.call(value));

    const isWanted = (name: string): boolean => name === "default" || (job.wanted?.includes(name) ?? true);
    const isPlain = (value: unknown): boolean => !/Async|Generator/.test(Object.prototype.toString.call(value));
    const functions = [...outcome.exports].filter(
      ([name, value]) => typeof value === "function" && !isClass(value) && (isWanted(name) || isPlain(value)),
    );
    const values = functions.map(([name, value]) => (isWanted(name) ? value : undefined));
    const { roots, ...heap } = parts.copyHeap(values, job, recorder, builtIns.names);
    const exports = functions.map(([name], index) => [name, roots[index] as number | string] as const);
    return { heap: { ...heap, exports, patched }, ran: loader.ran, caught: [...recorder.thrown.values()] };
  };
  return { start: () => void start(), finish: () => stringify(reply()), where: () => recorder.at };
}
