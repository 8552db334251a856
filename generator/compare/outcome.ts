import { isDeepStrictEqual } from "node:util";
import { createContext, Script } from "node:vm";
import { mod } from "../common/integers.js";
import type { Shape } from "../formula/program.js";

export type Callable = (...args: unknown[]) => unknown;

/** How a call ended. */
export type Outcome = { readonly value: unknown } | { readonly error: unknown } | { readonly timedOut: true };

/** It is only a way to interrupt a call. The function runs with all that this process can reach. */
const [CONTEXT, CALL] = [createContext(), new Script("call()")];

export function outcomeOf(call: () => unknown, milliseconds: number): Outcome {
  try {
    return { value: CALL.runInContext(Object.assign(CONTEXT, { call }), { timeout: Math.ceil(milliseconds) }) };
  } catch (error) {
    return (error as { code?: unknown } | null)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT"
      ? { timedOut: true }
      : { error };
  }
}

/** A result as plain data. With a modulus, it is what a module has to give where the source gives `value`. */
export function plainResult(shape: Shape, value: unknown, modulus?: bigint): unknown {
  if (typeof value === "bigint") return modulus ? mod(value, modulus) : value;
  if (typeof value !== "object" || value === null) return value === 0 ? 0 : value;
  const part = (inner: Shape | undefined, item: unknown): unknown => (inner ? plainResult(inner, item, modulus) : item);
  if (shape.kind === "object")
    return Object.fromEntries(
      shape.fields.map(({ name, shape }) => [name, part(shape, (value as Record<string, unknown>)[name])]),
    );
  if (!Array.isArray(value)) return value instanceof Uint8Array ? new Uint8Array(value) : value;
  return Array.from(value, (item, index) =>
    part(shape.kind === "array" ? shape.item : shape.kind === "list" ? shape.items[index] : undefined, item),
  );
}

/** A module's message may leave out the run-time values that the source's has. */
function isSameError(source: unknown, module: unknown): boolean {
  if (!(source instanceof Error && module instanceof Error)) return false;
  if (source.name !== module.name || !(source instanceof module.constructor)) return false;
  let position = 0;
  return (module.message.match(/[\p{L}\p{N}]+/gu) ?? []).every((word) => {
    position = source.message.indexOf(word, position);
    return position >= 0;
  });
}

export function agree(source: Outcome, module: Outcome, result: Shape, modulus: bigint): boolean {
  if ("error" in source) return "error" in module && isSameError(source.error, module.error);
  if (!("value" in source && "value" in module)) return false;
  return isDeepStrictEqual(plainResult(result, source.value, modulus), plainResult(result, module.value));
}

/** As JSON data, in the form that `--inputs` takes. */
export function asJson(value: unknown): unknown {
  if (typeof value === "bigint") return value.toString();
  if (typeof value !== "object" || value === null) return value ?? null;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[], asJson);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asJson(item)]));
}

export function describeOutcome(outcome: Outcome, result: Shape, modulus?: bigint): string {
  if ("value" in outcome) return `gives ${JSON.stringify(asJson(plainResult(result, outcome.value, modulus)))}`;
  return "error" in outcome ? `throws ${String(outcome.error)}` : "does not end";
}
