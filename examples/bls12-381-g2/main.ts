// Multiplies the generator of G2, and compares with noble. Run it with `npx tsx examples/bls12-381-g2/main.ts`.
import { isDeepStrictEqual } from "node:util";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { multiplyVartime } from "./index.js";

const generator = bls12_381.G2.Point.BASE;
const k = 3n ** 160n;
const product = multiplyVartime(generator.toAffine(), k);
console.log("Same point as noble:", isDeepStrictEqual(product, generator.multiplyUnsafe(k).toAffine()));
