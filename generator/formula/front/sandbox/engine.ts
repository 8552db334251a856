import type * as QuickJs from "quickjs-emscripten-core";
import type { Failure, Services } from "./protocol.js";

export interface EngineRequest {
  /** Where the two packages of QuickJS are. */
  readonly core: string;
  readonly variant: string;
  /** An expression for a function from the job and the services to a `Guest`. */
  readonly guest: string;
  readonly job: string;
  readonly limits: { readonly polls: number; readonly seconds: number; readonly bytes: number; readonly stack: number };
}

/**
 * Runs a request from standard input in QuickJS, and writes the reply to standard output. The text of this function is
 * the program of a child process, so it uses nothing of this file. QuickJS is WebAssembly, and the code in it can call
 * nothing outside but the services.
 */
export async function runEngine(load: NodeJS.Require): Promise<void> {
  const request: EngineRequest = JSON.parse(load("node:fs").readFileSync(0, "utf8"));
  const { limits } = request;
  const services: Services = {
    recode: (text, from, to) => Buffer.from(text, from as BufferEncoding).toString(to as BufferEncoding),
    atob: (text) => atob(text),
    btoa: (text) => btoa(text),
    decode: (bytes, label, options) => new TextDecoder(label, options).decode(Buffer.from(bytes, "hex")),
    digest: (algorithm, bytes) => load("node:crypto").createHash(algorithm).update(bytes, "hex").digest("hex"),
    math: (name, args) => {
      if (!Object.hasOwn(Math, name) || name === "random") throw new TypeError("no such function");
      const result = Math[name as "hypot"](...args.map(Number));
      return Object.is(result, -0) ? "-0" : String(result);
    },
  };
  const answer = (text: string): object => {
    try {
      const [name, args] = JSON.parse(text);
      return { result: Reflect.apply(new Map(Object.entries(services)).get(name), undefined, args) };
    } catch (error) {
      return { error: (error as Error).message };
    }
  };

  // Most top levels are short, and optimising the engine for them would double their cost.
  if (!process.versions.bun) load("node:v8").setFlagsFromString("--wasm-tiering-budget=100000000");
  const core: typeof QuickJs = load(request.core);
  const { Memory } = Reflect.get(globalThis, "WebAssembly");
  const wasmMemory = new Memory({ initial: 256, maximum: limits.bytes / 65536 });
  const engine = await core.newQuickJSWASMModuleFromVariant(
    core.newVariant(load(request.variant).default, { wasmMemory }),
  );
  const context = engine.newContext();
  const { runtime } = context;
  runtime.setMaxStackSize(limits.stack);
  const ask = context.newFunction("ask", (text) => context.newString(JSON.stringify(answer(context.getString(text)))));
  const make = context.unwrapResult(context.evalCode(request.guest));
  const guest = context.unwrapResult(
    context.callFunction(make, context.undefined, context.newString(request.job), ask),
  );
  const call = (name: string): unknown => context.dump(context.unwrapResult(context.callMethod(guest, name)));

  let cause: Failure["cause"] | undefined;
  const within = <T>(action: () => T): T => {
    let polls = 0;
    const before = process.cpuUsage();
    runtime.setInterruptHandler(() => {
      if (++polls > limits.polls || process.cpuUsage(before).user > limits.seconds * 1e6) cause = "time";
      return cause !== undefined;
    });
    // The engine asks nothing while a built-in runs, and this timer can stop even that.
    return load("node:vm").runInNewContext("action()", { action }, { timeout: limits.seconds * 2000 });
  };
  try {
    within(() => {
      call("start");
      while (!cause && runtime.hasPendingJob()) runtime.executePendingJobs(1000);
    });
    if (!cause)
      return void process.stdout.write(
        within(() => context.getString(context.unwrapResult(context.callMethod(guest, "finish")))),
      );
  } catch (error) {
    const isLate = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    cause ??= isLate ? "time" : error instanceof RangeError ? "stack" : "memory";
  }
  let site: unknown;
  try {
    runtime.removeInterruptHandler();
    site = call("where");
  } finally {
    process.stdout.write(JSON.stringify({ failure: { cause, detail: "", site } }));
  }
}
