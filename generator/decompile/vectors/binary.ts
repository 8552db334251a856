import { Violation } from "../../proof/violation.js";
import type { ModuleText } from "../module-text.js";
import { binaryIn, listingOf } from "../wasm/binary.js";
import { readSegment } from "../wasm/memory.js";

export const LANE_BINARY = "LANE_BINARY";

export function rejectLanes(reason: string): never {
  throw new Violation("syntax", `the WebAssembly of vectors: ${reason}`);
}

/** The embedded binary, if it has the digest that the header states. */
export function embeddedLanes(text: ModuleText, digest: string): Buffer {
  return binaryIn(text.initializerOf(LANE_BINARY) ?? rejectLanes(`${LANE_BINARY} is missing`), digest);
}

/** An exported function, in WebAssembly's text format. */
export interface LaneFunction {
  readonly name: string;
  readonly parameters: number;
  readonly lines: readonly string[];
}

export interface LaneListing {
  readonly functions: readonly LaneFunction[];
  /** What memory starts with. */
  readonly data: Buffer;
}

function readFunction(name: string, [head = "", ...lines]: readonly string[] = []): LaneFunction {
  const [, types = ""] =
    /^\(func \(;\d+;\) \(type \d+\) \(param((?: i32)+)\)$/.exec(head) ?? rejectLanes(`${name} is not a sweep`);
  return { name, parameters: types.length / " i32".length, lines: lines.map((line) => line.replace(/ +\(?;.*/, "")) };
}

/** Decodes a binary that holds nothing but functions, and one memory with one run of data at its start. */
export async function listLanes(binary: Buffer): Promise<LaneListing> {
  const { functions, exports, data } = await listingOf(binary);
  const [segment, ...others] = data.map(readSegment);
  if (segment?.address !== 0 || others.length > 0) rejectLanes("the data is misplaced");
  return {
    functions: [...exports].map(([name, index]) => readFunction(name, functions[Number(index)])),
    data: segment.bytes,
  };
}
