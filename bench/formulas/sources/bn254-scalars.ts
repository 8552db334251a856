// What goes around bn254-g1.ts, as index.ts does in an example.
import { multiScalar } from "../../../examples/bls12-381/halves.js";
import { splitter } from "../../../examples/scalars.js";
import type { Sum } from "../jobs.js";
import { sumOfMultiples } from "./bn254-g1.js";

const U = 4965661367192848881n;
const ORDER = 36n * U ** 4n + 36n * U ** 3n + 18n * U ** 2n + 6n * U + 1n;

export const msm: Sum = multiScalar(
  sumOfMultiples,
  splitter(ORDER, [2n * U + 1n, -(6n * U * U + 2n * U)], [6n * U * U + 4n * U + 1n, 2n * U + 1n]),
);
