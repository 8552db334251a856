import { poseidon2 as slow } from "poseidon-lite/poseidon2";

export const poseidon2 = (inputs: [bigint, bigint]): bigint => slow(inputs);
