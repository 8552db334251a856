import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../generator/common/errors.js";
import { parseModulus, parseModulusFile } from "../../generator/input/modulus.js";
import { evaluate } from "../../generator/input/text/expression.js";

/** Random expressions in JavaScript's own syntax, so that the engine is the oracle. */
const { sum: javascript } = fc.letrec((tie) => ({
  literal: fc
    .tuple(fc.bigInt(0n, 2n ** 70n), fc.constantFrom(["", 10], ["0x", 16], ["0o", 8], ["0b", 2]))
    .map(([value, [prefix, radix]]) => `${prefix}${value.toString(radix)}n`),
  atom: fc.oneof(
    { maxDepth: 3 },
    tie("literal"),
    tie("sum").map((inner) => `(${inner})`),
    tie("literal").map((inner) => `(-${inner})`),
  ),
  factor: fc
    .tuple(tie("atom"), fc.constantFrom("", "", " ** 0n", "**2n", " ** 2n ** 1n"))
    .map((parts) => parts.join("")),
  sum: fc
    .tuple(tie("factor"), fc.array(fc.tuple(fc.constantFrom(" + ", "-", " * "), tie("factor")), { maxLength: 2 }))
    .map((parts) => parts.flat(2).join("")),
}));
const engine = (text) => new Function(`return ${text}`)();

test("agrees with JavaScript", () => {
  fc.assert(
    fc.property(javascript, (text) => evaluate(text) === engine(text)),
    { seed: 1, numRuns: 500 },
  );
});

test("the notation of papers means the same", () => {
  const typeset = (text) => text.replaceAll("**", "^").replaceAll("*", "·").replaceAll("-", "−").replaceAll("n", "");
  fc.assert(
    fc.property(javascript, (text) => evaluate(typeset(text)) === engine(text)),
    { seed: 2, numRuns: 300 },
  );
});

test("a shift in parentheses agrees with JavaScript", () => {
  const shifted = fc.tuple(javascript, fc.nat(300)).map(([inner, count]) => `((${inner}) << ${count}n) - 1n`);
  fc.assert(
    fc.property(shifted, (text) => evaluate(text) === engine(text)),
    { seed: 3, numRuns: 200 },
  );
});

function givesModulusOrInputError(read) {
  try {
    const { value } = read();
    return value >= 2n && value < 2n ** 16384n;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

const FRAGMENTS = [
  ..."0129aefxnp_^*+-/(){}[],.:;=#'\"\\$ \n²−",
  ...[
    "0x",
    "0b",
    "**",
    "<<",
    "//",
    "/*",
    "99999",
    "pow(",
    "BigInt(",
    "bn254",
    "-fr",
    '"kty":',
    '"RSA"',
    "Public-Key:",
    "Modulus:",
    "ff:",
    "-----BEGIN X-----",
    "-----END X-----",
  ],
];

test("any mix of fragments gives a modulus or an InputError", () => {
  const soup = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 14 }).map((parts) => parts.join(""));
  const text = fc.oneof({ weight: 9, arbitrary: soup }, { weight: 1, arbitrary: fc.string({ unit: "binary" }) });
  fc.assert(
    fc.property(text, (input) => givesModulusOrInputError(() => parseModulus(input))),
    { seed: 4, numRuns: 5000 },
  );
});

test("any bytes give a modulus or an InputError", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) =>
    [bytes, Uint8Array.of(0x30, bytes.length, ...bytes)].every((input) =>
      givesModulusOrInputError(() => parseModulusFile(input)),
    ),
  );
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

test.each([...FRAGMENTS, "1\n", "1 ", "1+\n", "a=1\n", "1,000", "a.", '"1"\n', '{"a":', "3^20000*0+"])(
  "a long repetition of %j takes no quadratic time",
  (fragment) => {
    const timeOf = (length) => {
      const [text, start] = [`1${fragment.repeat(length / fragment.length)}!`, performance.now()];
      expect(givesModulusOrInputError(() => parseModulus(text))).toBe(true);
      return performance.now() - start;
    };
    const whole = timeOf(65_000);
    // On a slow machine the growth decides: an eighth of the text takes a 64th of quadratic time.
    if (whole >= 2000) expect(whole).toBeLessThan(32 * timeOf(65_000 / 8));
  },
);
