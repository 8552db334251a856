import sodium from "libsodium-wrappers";
import type { Exchange, Verify } from "../workloads.js";

await sodium.ready;

export const x25519: Exchange = (scalar, u) => sodium.crypto_scalarmult(scalar, u);
export const verifyEd25519: Verify = sodium.crypto_sign_verify_detached;
