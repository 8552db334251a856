// An X25519 key exchange. Run it with `npx tsx examples/x25519/main.ts`.
import { randomBytes } from "node:crypto";
import { BASE_POINT, x25519 } from "./index.js";

const [alice, bob] = [randomBytes(32), randomBytes(32)];
console.log("Alice:", Buffer.from(x25519(alice, x25519(bob, BASE_POINT))).toString("hex"));
console.log("Bob:  ", Buffer.from(x25519(bob, x25519(alice, BASE_POINT))).toString("hex"));
