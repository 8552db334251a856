import { bitLength } from "../../../common/integers.js";
import { inv, mod, pow } from "../../runtime.js";
import type { Machine } from "../machine.js";
import { folded } from "../values/constants.js";
import { present } from "../values/maybe.js";
import { canonicalOf, invert, power } from "../values/residues.js";
import { describe, isBigInt, type Native, type Residue, type Value } from "../values/value.js";
import { anyInverse, anyPower, anyResidue, checkPositive, type Whole } from "./any-modulus.js";

/** Charges for `rounds` products or divisions of constants. */
function spendOn(machine: Machine, rounds: number, modulus: bigint): void {
  machine.spend(rounds * (1 + (bitLength(modulus) / 1024) ** 2));
}

function helper(
  name: string,
  onConstants: (x: bigint, modulus: bigint, exponent: bigint) => bigint,
  onResidue: (machine: Machine, x: Residue, exponent: bigint) => bigint | Residue,
  onAny: (machine: Machine, x: Whole, modulus: Whole, exponent: Whole) => Value,
): Native {
  const call = (machine: Machine, args: readonly Value[]): Value => {
    const whole = (given: Value): Whole => {
      const value = present(machine, given);
      if (isBigInt(value)) return value;
      const usage = name === "pow" ? "pow(x, e, P)" : `${name}(x, P)`;
      return machine.refuse(`\`${name}\` takes bigints, and not ${describe(value)}.`, `Write ${usage}.`);
    };
    const [x, modulus] = [whole(args[0]), whole(args[name === "pow" ? 2 : 1])];
    const exponent = name === "pow" ? whole(args[1]) : 1n;
    if (typeof exponent === "bigint" && typeof x === "bigint" && typeof modulus === "bigint") {
      spendOn(machine, name === "mod" ? 1 : bitLength(exponent) + bitLength(modulus), modulus);
      return folded(machine, () => onConstants(x, modulus, exponent));
    }
    if (typeof exponent === "bigint" && typeof x !== "bigint" && modulus === machine.modulus) {
      machine.reductions.own = true;
      const result = onResidue(machine, x, exponent);
      return typeof result === "bigint" ? mod(result, modulus) : canonicalOf(machine, result.node);
    }
    machine.needsExtended();
    checkPositive(machine, name, modulus);
    return onAny(machine, x, modulus, exponent);
  };
  return { kind: "native", name, call };
}

/** The exports of `limbsmith/formula`. */
export const HELPERS: readonly Native[] = [
  helper("mod", mod, (_, x) => x, anyResidue),
  helper("inv", inv, invert, anyInverse),
  helper(
    "pow",
    (x, modulus, exponent) => pow(x, exponent, modulus),
    (machine, x, exponent) =>
      exponent < 0n ? power(machine, invert(machine, x), -exponent) : power(machine, x, exponent),
    anyPower,
  ),
];
