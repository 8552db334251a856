// An X25519 key exchange. Run it with `npx tsx examples/x25519/main.ts`.
import { randomBytes, timingSafeEqual } from "node:crypto";
import { BASE_POINT, x25519 } from "./index.js";

const [alice, bob] = [randomBytes(32), randomBytes(32)];
const [alicePublic, bobPublic] = [x25519(alice, BASE_POINT), x25519(bob, BASE_POINT)];
console.log("Same secret on both sides:", timingSafeEqual(x25519(alice, bobPublic), x25519(bob, alicePublic)));
