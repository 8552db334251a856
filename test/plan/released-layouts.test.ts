import { expect, test } from "vitest";
import { choiceFor, layoutOf, releasedLayouts } from "./released.js";

const quick = releasedLayouts().filter(([, layout]) => Number(/(\d+)x/.exec(layout)[1]) <= 11);

test.each(quick.filter((_, row) => row % 16 === 0))("%s keeps its released layout, %s", (request, layout) => {
  expect(layoutOf(choiceFor(request).plan)).toBe(layout);
});
