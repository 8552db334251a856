import { expect, test } from "vitest";
import { verify } from "../../generator/index.js";
import { DOUBLE } from "../../generator/ir/target.js";
import { contextPlan } from "../../generator/plan/candidates.js";
import { proveGrowth } from "../../generator/proof/growth.js";
import { Trace } from "../../generator/proof/trace.js";
import { checkedInText } from "../support/modules.js";

test("a cell of a sum may grow by one column of a product, and by no more", () => {
  const layout = contextPlan(DOUBLE, 1, 20);
  const trace = new Trace(DOUBLE, undefined);
  const [cell, other] = [trace.input(2 ** 45), trace.input(2 ** 45)];
  const product = trace.mul(trace.input(layout.bounds.Element.top), trace.input(layout.bounds.Element.top));
  const prove = (result) => () => proveGrowth({ trace, layout, result: [result] }, "sum", [cell]);
  const once = trace.add(product, cell);
  expect(prove(once)).not.toThrow();
  for (const result of [trace.add(once, product), trace.add(once, cell), trace.add(other, product)]) {
    expect(prove(result)).toThrow("may grow by more");
  }
});

test.each([
  ["SUM_TERMS", /SUM_TERMS = \d+/, "SUM_TERMS = 99"],
  ["accumulate", /(function accumulate[^}]*?a1 \* )b1/, "$1b0"],
  ["carrySum", /(function carrySum[^}]*?wide\[0\] = )/, "$11 + "],
])("verify refuses a damaged %s", async (name, from, to) => {
  const { failures } = await verify(checkedInText("goldilocks").replace(from, to));
  expect(failures.map((failure) => failure.name)).toEqual([name]);
});
