import { resolve } from "node:path";
import { type Node, type ParseError, parseTree } from "jsonc-parser";
import { InputError } from "../common/errors.js";
import { didYouMean, quoted } from "../common/suggest.js";
import type { Formula, Shape } from "../formula/program.js";
import { decodeText } from "../input/decode.js";
import { readFileNow } from "../input/files.js";
import { loadFormulas } from "../input/formula-files.js";
import { positionOf } from "../input/text/text-error.js";
import { loadSource } from "./load-source.js";

const MAX_BYTES = 16 << 20;
const FORM =
  'Give argument lists by function, as in { "f": [["1", "2"], ["0x10", "-3"]] }, with each bigint as a string.';

/** The argument lists of an `--inputs` file: by the name of a function, or one list of them for every function. */
export interface GivenInputs {
  readonly label: string;
  readonly data: unknown;
}

/** A long integer keeps its digits. */
function dataOf(node: Node, text: string): unknown {
  const { type, children = [], value, offset, length } = node;
  if (type === "array") return children.map((child) => dataOf(child, text));
  if (type === "object")
    return Object.fromEntries(
      children.map(({ children: [key, item] = [] }) => [key?.value, item && dataOf(item, text)]),
    );
  return type === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER ? text.slice(offset, offset + length) : value;
}

/** Reads JSON, or runs a module whose exports are the lists. */
export async function readInputs(path: string, folder: string): Promise<GivenInputs> {
  if (/\.[cm]?[jt]s$/.test(path)) {
    const exports = await loadSource(loadFormulas(path, folder).sources);
    return { label: path, data: exports.default ?? exports };
  }
  const text = decodeText(readFileNow(resolve(folder, path), path, MAX_BYTES));
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (tree && errors.length === 0) return { label: path, data: dataOf(tree, text) };
  const { line, column } = positionOf(text, errors[0]?.offset ?? 0);
  throw new InputError(`${path}:${line}:${column}: this is not JSON.`, FORM);
}

/** A value as the type that a shape asks for. An object keeps its class. */
function convert(shape: Shape, value: unknown, place: string): unknown {
  const wrong = (wanted: string): never => {
    throw new InputError(`${place} must be ${wanted}.`, FORM);
  };
  if (shape.kind === "residue" || shape.kind === "exact") {
    const isInteger = typeof value === "bigint" || typeof value === "string" || Number.isSafeInteger(value);
    const [, sign, digits] = (isInteger && /^(-?)(\d+|0x[\da-f]+)n?$/i.exec(String(value))) || [];
    return digits === undefined ? wrong("an integer, in decimal or hexadecimal") : (sign ? -1n : 1n) * BigInt(digits);
  }
  if (shape.kind === "number")
    return typeof value === "number" && (value | 0) === value ? value : wrong("a 32-bit integer");
  if (shape.kind === "boolean") return typeof value === "boolean" ? value : wrong("true or false");
  if (shape.kind === "object") {
    if (typeof value !== "object" || value === null) return wrong("an object");
    const fields = shape.fields.map(({ name, shape }) => [
      name,
      convert(shape, Reflect.get(value, name), `${place}.${name}`),
    ]);
    return Object.getPrototypeOf(value) === Object.prototype ? Object.fromEntries(fields) : value;
  }
  if (shape.kind === "list") {
    if (!Array.isArray(value) || value.length !== shape.items.length) return wrong(`an array of ${shape.items.length}`);
    return shape.items.map((item, index) => convert(item, value[index], `${place}[${index}]`));
  }
  if (shape.kind === "array" && shape.type === "Array")
    return Array.isArray(value)
      ? value.map((item, index) => convert(shape.item, item, `${place}[${index}]`))
      : wrong("an array");
  const type = (shape.kind === "array" ? shape.type : shape.kind) as "Uint8Array";
  const hex = typeof value === "string" ? /^(?:0x)?((?:[\da-f]{2})*)$/i.exec(value)?.[1] : undefined;
  if (hex !== undefined) return new globalThis[type](Buffer.from(hex, "hex"));
  const items = Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as number[]) : [undefined];
  const typed = new globalThis[type](items.map((item) => (typeof item === "number" ? item : 0)));
  return items.every((item, index) => item === typed[index])
    ? typed
    : wrong(`the entries of a ${type}, or hexadecimal bytes`);
}

/** The argument lists that the file has for a function, if it has any. */
export function inputsFor({ label, data }: GivenInputs, { name, parameters }: Formula): unknown[][] | undefined {
  const lists = Array.isArray(data) ? data : Object.entries(data ?? {}).find(([key]) => key === name)?.[1];
  if (lists === undefined) return undefined;
  if (!Array.isArray(lists) || lists.length === 0)
    throw new InputError(`${label}: ${name} needs a list of argument lists.`, FORM);
  const all: Shape = { kind: "list", spelling: "tuple", items: parameters.map(({ shape }) => shape) };
  return lists.map((args, index) => convert(all, args, `${label}: ${name}[${index}]`) as unknown[]);
}

/** @throws InputError if the file has lists for a function that is not among these */
export function checkInputNames({ label, data }: GivenInputs, names: readonly string[]): void {
  if (typeof data !== "object" || data === null) throw new InputError(`${label} holds no argument lists.`, FORM);
  const stray = Array.isArray(data) ? undefined : Object.keys(data).find((key) => !names.includes(key));
  if (stray !== undefined)
    throw new InputError(
      `${label}: the formulas have no function ${quoted(stray)}.`,
      didYouMean(stray, names) ?? `They are ${names.join(", ")}.`,
    );
}
