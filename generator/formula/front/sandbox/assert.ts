import type { FormulaFile } from "../../../spec/formula-sources.js";

/** The checks of `node:assert` that libraries guard their arithmetic with, as source, so that functions can call them. */
export const ASSERT: FormulaFile = {
  path: "node:assert.cjs",
  text: `"use strict";
class AssertionError extends Error {
  name = "AssertionError";
}
function assert(holds, message = "Assertion failed") {
  if (!holds) throw message instanceof Error ? message : new AssertionError(message);
}
assert.ok = assert;
assert.fail = (message = "Failed") => assert(false, message);
assert.equal = (a, b, message) => assert(a == b, message);
assert.notEqual = (a, b, message) => assert(a != b, message);
assert.strictEqual = (a, b, message) => assert(a === b, message);
assert.notStrictEqual = (a, b, message) => assert(a !== b, message);
module.exports = assert;
`,
};
