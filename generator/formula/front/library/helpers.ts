import { bitLength } from "../../../common/integers.js";
import { inv, mod, pow } from "../../runtime.js";
import type { Machine } from "../machine.js";
import { folded } from "../values/constants.js";
import { checkModulus, constantExponent } from "../values/operators.js";
import { canonical } from "../values/ranges.js";
import { invert, power } from "../values/residues.js";
import { describe, isBigInt, type Native, type Residue, type Value } from "../values/value.js";

/** Charges for `rounds` products or divisions of constants. */
function spendOn(machine: Machine, rounds: number, modulus: bigint): void {
  machine.spend(rounds * (1 + (bitLength(modulus) / 1024) ** 2));
}

function helper(
  name: string,
  onConstants: (x: bigint, modulus: bigint, exponent: bigint) => bigint,
  onResidue: (machine: Machine, x: Residue, exponent: bigint) => bigint | Residue,
): Native {
  const call = (machine: Machine, args: readonly Value[]): Value => {
    const [x, modulus] = [args[0], args[name === "pow" ? 2 : 1]];
    if (!isBigInt(x) || !isBigInt(modulus)) {
      const usage = name === "pow" ? "pow(x, e, P)" : `${name}(x, P)`;
      return machine.refuse(
        `\`${name}\` takes bigints, and not ${describe(isBigInt(x) ? modulus : x)}.`,
        `Write ${usage}.`,
      );
    }
    const exponent = name === "pow" ? constantExponent(machine, args[1]) : 1n;
    if (typeof x === "bigint" && typeof modulus === "bigint") {
      spendOn(machine, name === "mod" ? 1 : bitLength(exponent) + bitLength(modulus), modulus);
      return folded(machine, () => onConstants(x, modulus, exponent));
    }
    checkModulus(machine, `\`${name}\``, modulus);
    const result = onResidue(machine, x as Residue, exponent);
    return typeof result === "bigint" ? mod(result, machine.modulus) : { ...result, range: canonical(machine.modulus) };
  };
  return { kind: "native", name, call };
}

/** The exports of `limbsmith/formula`. */
export const HELPERS: readonly Native[] = [
  helper("mod", mod, (_, x) => x),
  helper("inv", inv, invert),
  helper(
    "pow",
    (x, modulus, exponent) => pow(x, exponent, modulus),
    (machine, x, exponent) =>
      exponent < 0n ? power(machine, invert(machine, x), -exponent) : power(machine, x, exponent),
  ),
];
