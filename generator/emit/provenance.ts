import { inert } from "../spec/quoted-source.js";
import type { ReachedSource, SourcePackage } from "../spec/reached-source.js";

function packageLines({ name, version, licence, notices }: SourcePackage): string[] {
  const title = `Compiled from ${name} ${version}, ${licence === undefined ? "which names no licence" : `licence ${licence}`}`;
  return [title, ...notices.flatMap((notice) => notice.split(/\r?\n/))].map((line) => `//! ${inert(line)}`.trimEnd());
}

/** The lines of a header that say what its formulas were made from. Minifiers keep the comments that start with `//!`. */
export function provenanceLines(reached: readonly ReachedSource[]): string[] {
  const packages = new Set(
    reached.flatMap((source) => (source.package ? packageLines(source.package).join("\n") : [])),
  );
  return [
    "//",
    "// The sources that the formulas reached, each after its SHA-256:",
    ...reached.map(({ path, digest }) => `//   ${digest}  ${inert(path)}`),
    ...(packages.size > 0 ? ["//", ...packages] : []),
  ];
}
