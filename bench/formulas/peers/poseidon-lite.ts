export { poseidon2 } from "poseidon-lite/poseidon2";
export { poseidon16 } from "poseidon-lite/poseidon16";
