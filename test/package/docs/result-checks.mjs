// Loaded before a program that results.ts has rewritten. STATED_LINES lists the lines whose checks must run.
import { writeSync } from "node:fs";
import { format, inspect, isDeepStrictEqual } from "node:util";

const pending = new Set(JSON.parse(process.env.STATED_LINES ?? "[]"));
// A child process or a worker of the program must not wait for the same checks.
delete process.env.STATED_LINES;

function settle(line, holds, complaint) {
  pending.delete(line);
  if (holds) return;
  writeSync(2, `Line ${line} ${complaint}\n`);
  process.exitCode = 1;
}

const equal = (actual, expected) => isDeepStrictEqual(ArrayBuffer.isView(actual) ? [...actual] : actual, expected);

globalThis.stated = {
  NOTHING: Symbol("nothing"),
  gives(line, actual, expected) {
    settle(line, equal(actual, expected), `states ${inspect(expected)}, but gives ${inspect(actual)}.`);
  },
  prints(line, values, comment, literals) {
    const text = format(...values);
    const isShown = text !== "" && comment.startsWith(text) && /^(?:$|[,:; ])/.test(comment.slice(text.length));
    const isEqual = values.length === 1 && literals.length === 1 && equal(values[0], literals[0]);
    settle(line, isShown || isEqual, `states ${comment}, but prints ${text}.`);
    console.log(text);
  },
  threw(line, error, [name, message]) {
    if (error === this.NOTHING) return settle(line, false, "states that it throws, but it does not.");
    const holds =
      (name === "" || error.name === name) && message.split("…").every((part) => error.message.includes(part));
    settle(line, holds, `states ${name}: ${message}, but throws ${error}`);
  },
};

process.on("exit", () => {
  for (const line of pending) settle(line, false, "states a result, but never ran.");
});
