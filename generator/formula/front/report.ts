import { ts } from "ts-morph";
import { InputError } from "../../common/errors.js";
import { placeOf, quote, Refusal } from "./refusal.js";

const MAX_CALLS = 8;

/** The calls that reached a refusal, the innermost first. A long chain loses its middle. */
function callLines(error: InputError): string[] {
  const calls =
    error instanceof Refusal ? error.calls.filter((site) => !ts.isFunctionLike(site) && !ts.isSourceFile(site)) : [];
  const lines = [...new Set(calls.map((site) => `  called at ${placeOf(site)}: ${quote(site)}`))];
  if (lines.length <= MAX_CALLS) return lines;
  return [
    ...lines.slice(0, MAX_CALLS / 2),
    `  … ${lines.length - MAX_CALLS} more calls`,
    ...lines.slice(-MAX_CALLS / 2),
  ];
}

/** One error for all the refusals of a run. A place that several functions reach is named once. */
export function reportOf(refusals: readonly InputError[]): InputError {
  const distinct = refusals.filter(
    (one, index) => refusals.findIndex(({ problem }) => problem === one.problem) === index,
  );
  const lines = distinct.flatMap((one) => [one.problem, ...callLines(one), one.hint ?? ""]);
  return new InputError(lines.slice(0, -1).join("\n"), lines.at(-1));
}
