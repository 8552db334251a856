/** Calls with one hole, `_`, where only an Element may go. */
const TAKES_ELEMENT = [
  ...["add", "sub"].flatMap((name) => [`${name}(_, a, a)`, `${name}(a, _, a)`, `${name}(a, a, _)`]),
  ...["neg", "copy", "inv", "invVartime", "sqrt", "equals"].flatMap((name) => [`${name}(_, a)`, `${name}(a, _)`]),
  ...["toBigInt", "toRaw", "toBytesBE", "toBytesLE", "isZero", "isOdd", "isSquare", "jacobi"].map(
    (name) => `${name}(_)`,
  ),
  ...["pow", "powVartime"].flatMap((name) => [`${name}(_, a, 1n)`, `${name}(a, _, 1n)`]),
  ...["addLoose", "subLoose"].flatMap((name) => [`${name}(loose, _, a)`, `${name}(loose, a, _)`]),
  ...["mul(_, a, a)", "sqr(_, a)", "mulSmall(_, a, 2)", "mulSmall(a, _, 2)"],
  ...["mulWide(wide, _, a)", "mulWide(wide, a, _)", "sqrWide(wide, _)", "reduce(_, wide)"],
  ...["select(_, 0, a, a)", "select(a, 0, _, a)", "select(a, 0, a, _)", "swap(0, _, a)", "swap(0, a, _)"],
  ...["multiPow(_, [])", "multiPow(a, [[_, 1n]])", "fixedBase(_, 8)", "fixedBase(a, 8).pow(_, 1n)"],
  ...["batchInv([_], [a])", "batchInv([a], [_])", "dot(_, [], [])", "dot(a, [_], [a])", "dot(a, [a], [_])"],
];
const TAKES_EITHER = ["mul(a, _, a)", "mul(a, a, _)", "sqr(a, _)"];
const TAKES_LOOSE = ["addLoose(_, a, a)", "subLoose(_, a, a)"];
const TAKES_WIDE = ["mulWide(_, a, a)", "sqrWide(_, a)", "reduce(a, _)"];

const VALUES = ["a", "loose", "wide", "other.create()", "other.createLoose()", "other.createWide()", "[0]", "1n"];

/**
 * A program that passes every kind of value in every position, and compiles only if just the right ones are accepted.
 * `preamble` declares `field`, and `other`, a different module.
 */
export function typeTest(preamble: string, hasRoots: boolean): string {
  const lines = (calls: string[], accepted: string[]): string[] =>
    calls
      .filter((call) => hasRoots || !/^(sqrt|isSquare)/.test(call))
      .flatMap((call) =>
        VALUES.map((v) => `${accepted.includes(v) ? "" : "// @ts-expect-error\n"}field.${call.replace("_", v)};`),
      );
  return [
    preamble,
    "const [a, loose, wide] = [field.create(), field.createLoose(), field.createWide()];",
    ...lines(TAKES_ELEMENT, ["a"]),
    ...lines(TAKES_EITHER, ["a", "loose"]),
    ...lines(TAKES_LOOSE, ["loose"]),
    ...lines(TAKES_WIDE, ["wide"]),
    ...lines(["wipe(_)"], ["a", "loose", "wide"]),
    "// @ts-expect-error\na[0];",
  ].join("\n");
}
