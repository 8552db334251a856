// The Poseidon hash that circom circuits use. Run it with `npx tsx examples/poseidon/main.ts`.
import { poseidon2 } from "./fast.js";
import { poseidon2 as plain } from "./formula.js";

const hash = poseidon2([1n, 2n]);
console.log("Hash of 1 and 2:", hash);
console.log("Same as plain bigint:", hash === plain([1n, 2n]));
