import { poseidonHash as slow } from "@scure/starknet";

export const poseidonHash = (x: bigint, y: bigint): bigint => slow(x, y);
