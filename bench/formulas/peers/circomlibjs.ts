import { buildPoseidon } from "circomlibjs";
import type { Hash } from "../workloads.js";

const poseidon = await buildPoseidon();

export const poseidon2: Hash = (inputs) => poseidon.F.toObject(poseidon(inputs));
export const poseidon16: Hash = poseidon2;
