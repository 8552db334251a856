import { Poseidon } from "../node_modules/mina-signer/dist/node/bindings/crypto/poseidon.js";

export const hash = (input: bigint[]): bigint => Poseidon.hash(input);
