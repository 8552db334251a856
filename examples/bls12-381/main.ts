// Checks a BLS signature that noble made. Run it with `npx tsx examples/bls12-381/main.ts`.
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { decodeG1, decodeG2, isOne, negateG1, pairingProduct } from "./index.js";

const { longSignatures: signatures, G1 } = bls12_381;
const { secretKey, publicKey } = signatures.keygen();
const hash = (text: string) => signatures.hash(new TextEncoder().encode(text));
const signature = decodeG2(signatures.sign(hash("hello"), secretKey).toBytes());

const key = decodeG1(publicKey.toBytes());
const minusGenerator = negateG1(G1.Point.BASE.toAffine());
const signs = (text: string): boolean =>
  isOne(
    pairingProduct([
      [key, hash(text).toAffine()],
      [minusGenerator, signature],
    ]),
  );
console.log("Accepts its message:", signs("hello"));
console.log("Rejects another:", !signs("goodbye"));
