import { powerOfTwo } from "../ir/target.js";
import type { Layout } from "../layout/plan.js";
import { Violation } from "./violation.js";

/** Proves that the bounds of an `Element` are as narrow as the code round the JavaScript kernels takes them to be. */
export function proveBoundsSuitDrivers({ limbs, limbBits, bounds }: Layout): void {
  const radix = powerOfTwo(limbBits);
  const { top } = bounds.Element;
  const limb = limbs > 1 ? bounds.Element.limb : 0;
  const needs: readonly [boolean, string][] = [
    [limb < radix, "the tables of powers, which tell two packed limbs apart by rounding"],
    [
      limbs === 1 || Math.max(limb, top) * 2 * radix + limb < powerOfTwo(53),
      "the tables of powers and the conversion to bigint, which hold two limbs in one double",
    ],
    [limb < radix - 1, "inv, which knows a gcd of ±1 by its limbs"],
    [limbBits <= 30 && top < powerOfTwo(31), "the divsteps and the changes of radix, which hold a limb in 32 bits"],
  ];
  const unmet = needs.find(([holds]) => !holds);
  if (unmet) throw new Violation("closure", `the bounds of Element are too wide for ${unmet[1]}`);
}
