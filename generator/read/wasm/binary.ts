import { createHash } from "node:crypto";
import { ts } from "ts-morph";
import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { lineOf, notUnderstood } from "../syntax.js";

export function reject(reason: string): never {
  throw new Violation("syntax", `WebAssembly: ${reason}`);
}

/** The embedded binary, if it has the digest that the header states. */
export function embeddedBinary(text: ModuleText, digest: string): Buffer {
  const literal = text.initializerOf("WASM_BINARY") ?? reject("WASM_BINARY is missing");
  if (!ts.isArrayLiteralExpression(literal)) notUnderstood(literal);
  const base64 = literal.elements.map((line) => (ts.isStringLiteral(line) ? line.text : notUnderstood(line))).join("");
  const binary = Buffer.from(base64, "base64");
  if (
    binary.toString("base64").replaceAll("=", "") !== base64 ||
    createHash("sha256").update(binary).digest("hex") !== digest
  ) {
    throw new Violation(
      "constants",
      "the embedded bytes were altered: their SHA-256 is not the one in the header",
      lineOf(literal),
    );
  }
  return binary;
}

async function disassemble(binary: Buffer): Promise<string> {
  // The engine's limits go first: a few bytes can declare more locals than any listing could hold.
  const engine = (globalThis as { WebAssembly?: { validate(bytes: Uint8Array): boolean } }).WebAssembly;
  if (engine && !engine.validate(binary)) reject("the binary is not valid");
  const wabt = await (await import("wabt")).default();
  try {
    const module = wabt.readWasm(new Uint8Array(binary), { readDebugNames: false });
    module.validate();
    const text = module.toText({ foldExprs: false, inlineExport: false });
    module.destroy();
    return text;
  } catch {
    return reject("the binary is not valid");
  }
}

/** A binary in WebAssembly's text format. */
export interface Listing {
  /** The lines of each function: its signature, then its instructions. */
  readonly functions: readonly (readonly string[])[];
  /** The number of each exported function. */
  readonly exports: ReadonlyMap<string, string>;
  readonly data: readonly string[];
}

/** Decodes a binary that holds nothing but functions, one memory and its data. */
export async function listingOf(binary: Buffer): Promise<Listing> {
  const fields = (await disassemble(binary))
    .trim()
    .split(/\n {2}(?=\()/)
    .slice(1);
  const stranger = fields.find((field) => !/^\((?:type|func|memory|export|data) /.test(field));
  if (stranger) reject(`${stranger.slice(0, 30)} does not belong in the binary`);
  const all = (kind: string): string[] => fields.filter((field) => field.startsWith(`(${kind} `));
  if (!/^\(memory \(;0;\) [1-9]\d*\)+$/.test(all("memory").join())) reject("there is not just one plain memory");
  if (!all("export").some((field) => field.startsWith('(export "memory" (memory '))) reject("memory is not exported");
  const exports = new Map<string, string>();
  for (const field of all("export")) {
    const [, name, index] = /^\(export "(\w+)" \(func (\d+)\)/.exec(field) ?? [];
    if (name && index) exports.set(name, index);
  }
  const lines = (field: string): string[] =>
    field
      .replace(/\)+$/, "")
      .split(/\n */)
      .filter((line) => !line.startsWith("(local"));
  return { functions: all("func").map(lines), exports, data: all("data") };
}
