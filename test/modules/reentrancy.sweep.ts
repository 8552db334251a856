import { test } from "vitest";
import { twoTo } from "../support/integers.js";
import { contextsFor, fresh, isSized } from "../support/modules.js";
import { expectReentrant } from "./suites/reentrancy.js";

const GOLDILOCKS = twoTo(64) - twoTo(32) + 1n;

test.each([
  { modulus: GOLDILOCKS, vectors: true, reduction: "montgomery" },
  { modulus: GOLDILOCKS, vectors: true, reduction: "barrett" },
  { modulus: GOLDILOCKS, vectors: true, wasm: true },
  { modulus: GOLDILOCKS, vectors: true, target: "bigint" },
  { modulus: GOLDILOCKS, vectors: true, target: "bigint", wasm: true },
  { modulus: 10n ** 20n, wasm: true },
  { bits: 64, wasm: true },
  { bits: 64, target: "bigint", wasm: true },
] as const)("a getter may call the module of %o while it is being read", async (options) => {
  const { module } = await fresh(options);
  for (const F of isSized(module) ? contextsFor(module, GOLDILOCKS) : [module]) expectReentrant(F);
});
