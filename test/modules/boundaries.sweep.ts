import { describe } from "vitest";
import { span } from "../support/integers.js";
import { FAMILY_NAMES, TILINGS, testBoundary, testTiling } from "./suites/boundaries.js";

describe.each(FAMILY_NAMES)("%s", (family) => {
  for (const limbs of span(1, 23)) testBoundary(family, limbs);
  for (const [limbs, side] of TILINGS) testTiling(family, limbs, side);
  for (const limbs of [1, 2, 9, 20]) testBoundary(family, limbs, true);
});
