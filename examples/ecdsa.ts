// ECDSA from noble-curves, with its field arithmetic on generated modules. Run it with `npx tsx examples/ecdsa.ts`.
import { type ECDSA, ecdsa, weierstrass } from "@noble/curves/abstract/weierstrass.js";
import { p256 as stockP256 } from "@noble/curves/nist.js";
import { secp256k1 as stockSecp256k1 } from "@noble/curves/secp256k1.js";
import { sha256 } from "@noble/hashes/sha2.js";
import * as p256Fp from "../generated/p256-fp.js";
import * as p256Fr from "../generated/p256-fr.js";
import * as secp256k1Fp from "../generated/secp256k1-fp.js";
import * as secp256k1Fr from "../generated/secp256k1-fr.js";
import { bigintField, bigintPoints, limbField } from "../generator/noble/index.js";
import { isMain } from "./is-main.js";

function createP256(): ECDSA {
  const Fp = limbField(p256Fp);
  const Point = weierstrass(Fp.curveParams(stockP256.Point.CURVE()), { Fp, Fn: bigintField(p256Fr) });
  return ecdsa(bigintPoints(Point, p256Fp), sha256);
}

function createSecp256k1(): ECDSA {
  const Fp = limbField(secp256k1Fp);
  const Point = weierstrass(Fp.curveParams(stockSecp256k1.Point.CURVE()), {
    Fp,
    Fn: bigintField(secp256k1Fr),
    // The endomorphism (x, y) → (β·x, y) halves the doublings. `CURVE()` leaves it out.
    endo: {
      beta: 0x7ae96a2b657c07106e64479eac3434e99cf0497512f58995c1396c28719501een,
      basises: [
        [0x3086d221a7d46bcde86c90e49284eb15n, -0xe4437ed6010e88286f547fa90abfe4c3n],
        [0x114ca50f7a8e2f3f657c1108d9d44cfd8n, 0x3086d221a7d46bcde86c90e49284eb15n],
      ],
    },
  });
  return ecdsa(bigintPoints(Point, secp256k1Fp), sha256);
}

export const p256: ECDSA = createP256();
export const secp256k1: ECDSA = createSecp256k1();

if (isMain(import.meta.url)) {
  const message = new TextEncoder().encode("hello");
  for (const [name, curve] of Object.entries({ secp256k1, p256 })) {
    const { secretKey, publicKey } = curve.keygen();
    console.log(`${name} signature verifies:`, curve.verify(curve.sign(message, secretKey), message, publicKey));
  }
}
