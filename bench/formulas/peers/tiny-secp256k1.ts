import { verify } from "tiny-secp256k1";
import type { Verify } from "../workloads.js";

export const verifySecp256k1: Verify = (signature, hash, publicKey) => verify(hash, publicKey, signature);
