// The Poseidon hash that circom circuits use. Run it with `npx tsx examples/poseidon/main.ts`.
import { poseidon2 as compiled } from "./fast.js";
import { poseidon2 as plain } from "./formula.js";

console.log("Plain bigint:", plain([1n, 2n]));
console.log("Compiled:    ", compiled([1n, 2n]));
