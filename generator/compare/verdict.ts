import { spellSize } from "../common/size.js";
import { table } from "../explain/table.js";
import type { Comparison, FunctionComparison } from "./comparison.js";

function spellTime(nanoseconds: number): string {
  const [unit, size] =
    nanoseconds < 1e3 ? ["ns", 1] : nanoseconds < 1e6 ? ["µs", 1e3] : nanoseconds < 1e9 ? ["ms", 1e6] : ["s", 1e9];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

function headline({ name, inputs: { same, sameError, skipped }, differences }: FunctionComparison): string {
  if (differences.length > 0) return `${name}: DIFFERS from its source`;
  const compared = same + sameError;
  if (compared === 0) return `${name}: NOT COMPARED`;
  const errors = sameError > 0 ? `, of which ${sameError} throw` : "";
  const rest = skipped > 0 ? `; ${skipped} more were too slow for the source, or past the limits of the language` : "";
  return `${name}: the same as its source on ${compared} ${compared === 1 ? "input" : "inputs"}${errors}${rest}`;
}

function details({ differences, sourceNanoseconds, kinds, take }: FunctionComparison): string[] {
  if (differences.length > 0) {
    return differences.flatMap(({ kind, input, source, module }) => [
      `  With the arguments ${JSON.stringify(input)}`,
      `    the source ${source}`,
      `    the ${kind} module ${module}`,
    ]);
  }
  if (sourceNanoseconds === null)
    return ["  No input gave a result, so nothing was timed. Give inputs that suit it with --inputs FILE."];
  const rows = kinds.map(({ kind, flags, nanoseconds, speedup, gzippedBytes }) => [
    kind,
    spellTime(nanoseconds ?? 0),
    `${speedup?.toFixed(2)}×`,
    spellSize(gzippedBytes),
    flags || "none",
  ]);
  const chosen = kinds.find(({ kind }) => kind === take);
  return [
    ...table([
      ["kind", "a call", "faster", "gzipped", "flags"],
      ["source", spellTime(sourceNanoseconds), "", "", ""],
      ...rows,
    ]),
    chosen
      ? `  Take ${chosen.kind}${chosen.flags && ` (${chosen.flags})`}.`
      : "  Keep the source: no module is enough faster.",
  ];
}

/** A comparison as the command prints it. */
export function formatComparison({ formulas, functions }: Comparison): string {
  return [formulas, ...functions.flatMap((one) => ["", headline(one), ...details(one)]), ""].join("\n");
}
