// Verifies an ECDSA signature from node:crypto. Run it with `npx tsx examples/secp256k1/main.ts`.
import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { verify } from "./index.js";

const hash = (text: string): Uint8Array => createHash("sha256").update(text).digest();

const keys = generateKeyPairSync("ec", { namedCurve: "secp256k1" });
const publicKey = keys.publicKey.export({ format: "der", type: "spki" }).subarray(-65);
const signature = sign("sha256", Buffer.from("hello"), { key: keys.privateKey, dsaEncoding: "ieee-p1363" });
console.log("Accepts its message:", verify(signature, hash("hello"), publicKey));
console.log("Rejects another:", !verify(signature, hash("goodbye"), publicKey));
