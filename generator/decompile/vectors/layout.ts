import { bitLength } from "../../common/integers.js";
import { range } from "../../ir/at.js";
import { crossingFactors, LANES, type LaneLayout, LIMB_BYTES, SINK_ADDRESS } from "../../layout/vectors/layout.js";
import type { Registers } from "../../layout/vectors/sweep.js";
import { Violation } from "../../proof/violation.js";
import { BOUNDS, boundsFrom, type Header, LIMBS, readShape } from "../header.js";
import type { ModuleText } from "../module-text.js";
import { numberValue } from "../syntax.js";
import { rejectLanes } from "./binary.js";

/** What the header says about the lanes and their binary. */
export function readLaneHeader({ lines, layout: { modulus } }: Header): { layout: LaneLayout; digest: string } {
  if (modulus === undefined) rejectLanes("a limb-count module has no vectors");
  const figures = lines.read("Lanes", `${LIMBS}; ${BOUNDS}`);
  const bounds = { Element: boundsFrom(figures.slice(2)), Loose: boundsFrom(lines.read("Unsettled", BOUNDS)) };
  const [digest = ""] = lines.read("Lanes hash", "([0-9a-f]{64})$");
  return { layout: { modulus, ...readShape(lines, "Lanes", figures, bitLength(modulus)), bounds }, digest };
}

function checkCrossingFactors(layout: LaneLayout, registers: Buffer): void {
  const { limbs, limbBits, bounds } = layout;
  for (const [register, factor] of crossingFactors(layout).entries()) {
    for (const lane of range(LANES)) {
      const digits = range(limbs).map((i) => registers.readInt32LE((register * limbs + i) * LIMB_BYTES + 4 * lane));
      const value = digits.reduceRight((high, digit) => (high << BigInt(limbBits)) + BigInt(digit), 0n);
      const fits = digits.every((digit, i) => Math.abs(digit) <= bounds.Element[i < limbs - 1 ? "limb" : "top"]);
      if (fits && value === factor) continue;
      throw new Violation("constants", "the factors that take a value into the lanes and out are not R² mod m and 1");
    }
  }
}

/**
 * Where the registers are, once the constants through which JavaScript addresses them agree with the binary. Its data
 * ends with the two factors of the conversions, and one register of scratch comes between those and register 0.
 */
export function readRegisters(text: ModuleText, layout: LaneLayout, data: Buffer): Registers {
  const { limbs } = layout;
  const size = limbs * LIMB_BYTES;
  if (data.length < SINK_ADDRESS + LIMB_BYTES + 2 * size) rejectLanes("the data is too short");
  checkCrossingFactors(layout, data.subarray(-2 * size));
  const base = data.length + size;
  for (const [name, value] of Object.entries({
    LANE_LIMBS: limbs,
    LANE_REGISTERS: base / 4,
  })) {
    const initializer = text.initializerOf(name);
    if (initializer && numberValue(initializer) === value) continue;
    throw new Violation(
      "constants",
      `${name} is not ${value}, which the header and the binary give`,
      text.lineOf(name),
    );
  }
  return { limbs, base };
}
