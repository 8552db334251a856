// Verifies an Ed25519 signature from node:crypto. Run it with `npx tsx examples/ed25519/main.ts`.
import { generateKeyPairSync, sign } from "node:crypto";
import { verify } from "./index.js";

const keys = generateKeyPairSync("ed25519");
const publicKey = keys.publicKey.export({ format: "der", type: "spki" }).subarray(-32);
const signature = sign(null, Buffer.from("hello"), keys.privateKey);
console.log("Accepts its message:", verify(signature, Buffer.from("hello"), publicKey));
console.log("Rejects another:", !verify(signature, Buffer.from("goodbye"), publicKey));
