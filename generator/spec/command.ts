import type { Spec } from "./spec.js";
import { describeModulus } from "./spelling.js";

/** Double quotes work in POSIX shells, cmd and PowerShell alike, and no word of a Spec holds what they expand. */
function shellWord(word: string): string {
  return /^[\w.,+-]+$/.test(word) ? word : `"${word}"`;
}

function flag(name: string, value: string | number | undefined): string[] {
  return value === undefined ? [] : [name, String(value)];
}

/** The words of the command that prints this module again, from `limbsmith` on, quoted for a shell. */
export function commandFor(spec: Spec): string[] {
  const subject =
    spec.kind === "fixed"
      ? [describeModulus(spec.modulus), ...flag("--reduction", spec.reduction === "auto" ? undefined : spec.reduction)]
      : [...flag("--limbs", spec.limbs), ...flag("--bits", spec.bits)];
  return [
    "limbsmith",
    "generate",
    ...subject,
    ...flag("--limb-bits", spec.limbBits),
    ...flag("--name", spec.name),
    ...flag("--formulas", spec.kind === "fixed" ? spec.formulas?.[0].path : undefined),
    ...(spec.vectors ? ["--vectors"] : []),
    ...flag("--only", spec.only?.join(",")),
    ...flag("--target", spec.target === "bigint" ? spec.target : undefined),
    ...(spec.wasm ? ["--wasm"] : []),
    ...flag("--language", spec.language === "ts" ? undefined : spec.language),
  ].map(shellWord);
}
