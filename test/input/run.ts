/**
 * Checks the modulus readers against lists of cases: `tsx test/input/run.ts LIST.json…`.
 *
 * A list is { "files": { NAME: CASE }, "typed": { TEXT: CASE } }, with the files beside it.
 * A case is { "modulus": "0x…" }, or { "error": "cause: remark" }.
 */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../generator/common/errors.js";
import { parseModulus, parseModulusFile } from "../../generator/input/modulus.js";

type Case = { modulus: string } | { error: string };

/** Words of a remark that a message must repeat: names and numbers, and the terms of a choice or a fix. */
const KEY_WORDS = /\S*\d[^\s,]*|\b(?:hex|decimal|parentheses|position|which)\b/g;
const FILLER = new Set(["the", "an", "size"]);

function missingWords(expected: string, message: string): string[] {
  const [cause = ""] = expected.split(/[:,]/);
  const words = [...cause.split(" ").filter((word) => !FILLER.has(word)), ...(expected.match(KEY_WORDS) ?? [])];
  return words.filter((word) => !message.toLowerCase().includes(word.toLowerCase()));
}

/** What is wrong with the outcome, if anything. */
function failure(expected: Case, read: () => { value: bigint }): string | undefined {
  try {
    const { value } = read();
    return "modulus" in expected && value === BigInt(expected.modulus) ? undefined : `read 0x${value.toString(16)}`;
  } catch (error) {
    if (!(error instanceof InputError) || "modulus" in expected) return String(error);
    const missing = missingWords(expected.error, error.message);
    return missing.length === 0 ? undefined : `the message lacks ${missing.join(", ")}: ${error.message}`;
  }
}

function outcomesOf(path: string): (string | undefined)[][] {
  const { files = {}, typed = {} }: Record<string, Record<string, Case>> = JSON.parse(readFileSync(path, "utf8"));
  return [
    ...Object.entries(files).map(([name, expected]) => [
      name,
      failure(expected, () => parseModulusFile(readFileSync(join(dirname(path), name)))),
    ]),
    ...Object.entries(typed).map(([text, expected]) => [text, failure(expected, () => parseModulus(text))]),
  ];
}

const paths = process.argv.slice(2);
if (paths.length === 0) {
  console.error("usage: tsx test/input/run.ts LIST.json…");
  process.exit(2);
}
const outcomes = paths.flatMap(outcomesOf);
const failures = outcomes.filter(([, problem]) => problem !== undefined);
for (const [name, problem] of failures) console.error(`FAIL ${name}: ${problem}`);
console.log(`${outcomes.length - failures.length} of ${outcomes.length} inputs gave the expected modulus or error.`);
process.exitCode = failures.length > 0 || outcomes.length === 0 ? 1 : 0;
