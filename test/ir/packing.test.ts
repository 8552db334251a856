import fc from "fast-check";
import { expect, test } from "vitest";
import { pack, unpack } from "../../generator/ir/wasm/packing.js";

test("packing loses nothing, whatever the lengths of runs and repeats", () => {
  const piece = fc.tuple(fc.uint8Array({ maxLength: 300, size: "max" }), fc.integer({ min: 1, max: 4 }));
  const property = fc.property(fc.array(piece), (pieces) => {
    const bytes = Buffer.concat(pieces.flatMap(([part, times]) => new Array(times).fill(part)));
    expect(unpack(pack(bytes)).equals(bytes)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a repeat that is farther back than 16 bits reach is stored again", () => {
  const bytes = Buffer.concat([Buffer.from("a repeat"), Buffer.alloc(70_000), Buffer.from("a repeat")]);
  expect(pack(bytes).length).toBeLessThan(2000);
  expect(unpack(pack(bytes)).equals(bytes)).toBe(true);
});
