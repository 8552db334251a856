import { test } from "vitest";
import { span, twoTo } from "../support/integers.js";
import { checkRandomPrograms } from "./compiled.js";

const BN254 = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;

const CASES = [
  ["2", 2n, {}, 3],
  ["5, in 8-bit limbs", 5n, { limbBits: 8 }, 2],
  ["2^16", twoTo(16), {}, 3],
  ["15·2^27 + 1", 15n * twoTo(27) + 1n, {}, 3],
  ["Goldilocks", twoTo(64) - twoTo(32) + 1n, {}, 3],
  ["10^30", 10n ** 30n, {}, 2],
  ["3^73, with little headroom", 3n ** 73n, {}, 2],
  ["2^130 − 5, by Barrett", twoTo(130) - 5n, { reduction: "barrett" }, 2],
  ["BN254", BN254, {}, 2],
  ["2^255 − 19", twoTo(255) - 19n, {}, 2],
  ["2^448 − 2^224 − 1", twoTo(448) - twoTo(224) - 1n, {}, 1],
  ["7^230, in tiles", 7n ** 230n, {}, 1],
  ["10^190, in tiles", 10n ** 190n, {}, 1],
  ["2^607 − 1, in tiles", twoTo(607) - 1n, {}, 1],
] as const;

test.each(CASES.map((entry, index) => [...entry, index] as const))(
  "random programs modulo %s agree with their sources, in JavaScript and WebAssembly",
  (_, modulus, options, count, index) =>
    checkRandomPrograms(modulus, span(10 * index, 10 * index + count - 1), { ...options, wasm: true }),
);

test.each([BN254, twoTo(127) - 1n, 10n ** 20n])("random programs with prepared constants agree modulo %s", (modulus) =>
  checkRandomPrograms(modulus, [200, 201, 202], {}, 3),
);
