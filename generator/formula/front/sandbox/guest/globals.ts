import type { Services } from "../protocol.js";
import type { Draws } from "./draws.js";
import type { Recorder } from "./recorder.js";
import type { Stubs } from "./stubs.js";

/** Takes the clock and randomness away, adds the globals that libraries expect, and mends where QuickJS differs from V8. */
export function setGlobals(
  recorder: Recorder,
  services: Services,
  { stub, place }: Stubs,
  globals: object,
  draws: Draws | undefined,
): void {
  const { forbid } = recorder;
  const clock = (): never => forbid("the clock");
  Date.now = clock;
  const date = new Proxy(Date, {
    apply: clock,
    construct: (target, args, type) => (args.length === 0 ? clock() : Reflect.construct(target, args, type)),
  });
  Date.prototype.constructor = date;
  Math.random = draws?.random ?? (() => forbid("`Math.random`"));
  for (const { prototype } of [Number, BigInt, Date, Array, String]) {
    for (const key of Object.getOwnPropertyNames(prototype).filter((name) => /locale/i.test(name)))
      Object.assign(prototype, { [key]: () => forbid(`the locale, in \`${key}\``) });
  }
  // The last digit of these differs between engines.
  const inexact =
    "acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp expm1 hypot log log10 log1p log2 pow sin sinh tan tanh";
  for (const name of inexact.split(" ")) {
    const text = (x: number): string => (Object.is(x, -0) ? "-0" : String(+x));
    Object.assign(Math, { [name]: (...args: number[]) => Number(services.math(name, args.map(text))) });
  }
  const { asIntN } = BigInt;
  // QuickJS gives a negative value back as it is, if it has fewer bits.
  BigInt.asUintN = (bits, value) => {
    const signed = asIntN(bits, value);
    return signed < 0n ? signed + (1n << BigInt(Math.trunc(bits))) : signed;
  };

  const structuredClone = (root: unknown): unknown => {
    const copies = new Map<unknown, unknown>();
    const copy = (value: unknown): unknown => {
      if (Object(value) !== value || copies.has(value)) return copies.get(value) ?? value;
      const isPlain = Array.isArray(value) || Object.prototype.toString.call(value) === "[object Object]";
      if (!isPlain) throw new TypeError("structuredClone copies only arrays and plain objects here");
      const made = Array.isArray(value) ? new Array(value.length) : {};
      copies.set(value, made);
      return Object.assign(
        made,
        Object.fromEntries(Object.entries(value as object).map(([key, part]) => [key, copy(part)])),
      );
    };
    return copy(root);
  };
  const silent = ["assert", "debug", "error", "info", "log", "table", "time", "timeEnd", "trace", "warn"];
  const absent = `fetch setTimeout setInterval setImmediate clearTimeout clearInterval clearImmediate AbortController AbortSignal
    Blob Event EventTarget Headers MessageChannel ReadableStream Request Response TransformStream URLSearchParams WritableStream`;
  Object.assign(globalThis, globals, {
    Date: date,
    global: globalThis,
    console: Object.fromEntries(silent.map((name) => [name, () => {}])),
    queueMicrotask: (task: () => void) => void Promise.resolve().then(task),
    structuredClone,
    URL: place("URL"),
    crypto: stub("crypto", { ...draws?.crypto }),
    performance: stub("performance", {}),
    ...Object.fromEntries(absent.split(/\s+/).map((name) => [name, stub(name)])),
  });
  for (const name of ["WeakRef", "FinalizationRegistry", "SharedArrayBuffer"]) Reflect.deleteProperty(globalThis, name);
  // A package that asks whether it is in Node hears that it is not, and so takes its portable path.
  Object.defineProperty(globalThis, "process", { get: () => recorder.note("placed", "`process`") });
}
