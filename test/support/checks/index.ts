import { bitLength } from "../integers.js";
import { contextsFor, type Loaded, type Sized } from "../modules.js";
import { Subject } from "../subject.js";
import { checkChain } from "./chain.js";
import { checkConstants } from "./constants.js";
import { checkConversions } from "./conversions.js";
import { checkDots } from "./dot.js";
import { checkInversion } from "./inversion.js";
import { checkPowers } from "./powers.js";
import { checkLoose, checkRing } from "./ring.js";
import { checkRoots } from "./roots.js";
import { checkRawProducts, checkTwoSteps } from "./wide.js";

/** Throws if the subject misbehaves. `effort`, from 1 up, scales the number of random cases. */
export type Check = (subject: Subject, effort: number) => void;

/** What fixed modules and contexts have in common. */
export const CHECKS: Readonly<Record<string, Check>> = {
  "has the constants of the reference": checkConstants,
  "converts to and from integers and bytes": checkConversions,
  "computes in the ring, with any aliasing": checkRing,
  "multiplies Loose values at their bounds": checkLoose,
  "reduces every Wide": checkTwoSteps,
  "multiplies raw values as the reference does": checkRawProducts,
  "sums products of any number": checkDots,
  "takes powers": checkPowers,
  "inverts units and nothing else": checkInversion,
  "stays right along a mixed chain": checkChain,
};

export const FIXED_CHECKS: Readonly<Record<string, Check>> = {
  ...CHECKS,
  "has square roots if and only if its modulus is prime": checkRoots,
};

/** Less for long moduli, whose every case costs more. */
export function effortFor(m: bigint, usual: number): number {
  return bitLength(m) > 800 ? 1 : usual;
}

export function checkModule({ module, code }: Loaded, m: bigint, effort: number): void {
  const subject = new Subject(module, m, code);
  for (const check of Object.values(FIXED_CHECKS)) check(subject, effortFor(m, effort));
}

export function subjectsFor({ module, code }: Loaded<Sized>, m: bigint): Subject[] {
  return contextsFor(module, m).map((context) => new Subject(context, m, code));
}

export function checkContexts(sized: Loaded<Sized>, m: bigint, effort: number): void {
  for (const subject of subjectsFor(sized, m)) {
    for (const check of Object.values(CHECKS)) check(subject, effortFor(subject.R, effort));
  }
}
