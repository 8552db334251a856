export { poseidon2 } from "poseidon-lite/poseidon2";
export { poseidon3 } from "poseidon-lite/poseidon3";
export { poseidon16 } from "poseidon-lite/poseidon16";
