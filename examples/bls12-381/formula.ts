// The functions that are compiled. index.ts says how to call them.
export { recoverG1, sumOfMultiples } from "./g1.js";
export { multiplyByDigits, recoverG2 } from "./g2.js";
export { linesOf, pairAll } from "./pairing.js";
