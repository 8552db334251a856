import { expect, test } from "vitest";
import { kernelEntries } from "../../generator/layout/kernel-names.js";
import { proveBoundsSuitDrivers } from "../../generator/proof/drivers.js";
import { proveKernel } from "../../generator/proof/prove.js";
import { choiceFor, layoutOf, releasedLayouts } from "./released.js";

test.each(releasedLayouts())("%s keeps its released layout, %s", (request, layout) => {
  const { plan, program } = choiceFor(request);
  expect(layoutOf(plan)).toBe(layout);
  // What the planner leaves to the proof of the text has to hold too, or the module could not be written.
  proveBoundsSuitDrivers(plan);
  for (const entry of kernelEntries(plan))
    if (/^canonical|^applyTo/.test(entry.operation)) proveKernel(program, plan, entry);
});
