import { expect, test } from "vitest";
import { layoutFor, releasedLayouts } from "./released.js";

test.each(releasedLayouts())("%s keeps its released layout, %s", (request, layout) => {
  expect(layoutFor(request)).toBe(layout);
});
