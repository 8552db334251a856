import { readFileSync } from "node:fs";
import { resolve } from "node:path";

/** The operands of each operation, besides the modulus m. */
const OPERANDS = {
  mul: ["a", "b"],
  sqr: ["a"],
  reduce: ["x"],
  exp: ["x", "e"],
  inv: ["a"],
  sqrt: ["a"],
} as const;

export type Operation = keyof typeof OPERANDS;

export interface Case {
  /** The file and the line. */
  readonly place: string;
  readonly op: Operation;
  readonly m: bigint;
  readonly operands: readonly bigint[];
  /** Null when there is no inverse or no root. */
  readonly want: bigint | null;
}

export class BadFile extends Error {}

function parseNumber(value: unknown, name: string, place: string): bigint {
  if (typeof value !== "string" || !/^-?0x[0-9a-f]+$/i.test(value)) {
    throw new BadFile(`${place}: "${name}" must be a hex string such as "0x1f" or "-0x1f"`);
  }
  return value.startsWith("-") ? -BigInt(value.slice(1)) : BigInt(value);
}

function parseObject(line: string, place: string): Record<string, unknown> {
  try {
    const value = JSON.parse(line);
    if (typeof value === "object" && value !== null) return value;
  } catch {
    // The message below serves for broken JSON too.
  }
  throw new BadFile(`${place}: each line must be one JSON object`);
}

function parseCase(line: string, place: string): Case {
  const fields = parseObject(line, place);
  if (!Object.hasOwn(OPERANDS, String(fields.op))) {
    throw new BadFile(`${place}: "op" must be one of ${Object.keys(OPERANDS).join(", ")}`);
  }
  const op = fields.op as Operation;
  const number = (name: string): bigint => parseNumber(fields[name], name, place);
  const hasNoAnswer = fields.want === null && (op === "inv" || op === "sqrt");
  return { place, op, m: number("m"), operands: OPERANDS[op].map(number), want: hasNoAnswer ? null : number("want") };
}

/** The cases of a file that has one JSON object a line. */
export function readCases(file: string, folder: string): Case[] {
  let text: string;
  try {
    text = readFileSync(resolve(folder, file), "utf8");
  } catch (error) {
    throw new BadFile(`${file} cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
  const lines = text.split("\n").map((line) => line.trim());
  const cases = lines.flatMap((line, index) => (line === "" ? [] : parseCase(line, `${file}:${index + 1}`)));
  if (cases.length === 0) throw new BadFile(`${file} has no cases`);
  return cases;
}
