// Compiled, never run, by noble.test.ts: the adapter's structural types must fit noble's own without a cast.
import { eddsa, edwards } from "@noble/curves/abstract/edwards.js";
import { poly, rootsOfUnity } from "@noble/curves/abstract/fft.js";
import type { IField } from "@noble/curves/abstract/modular.js";
import { ecdh, ecdsa, type WeierstrassPointCons, weierstrass } from "@noble/curves/abstract/weierstrass.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import * as edwardsFp from "../../generated/curve25519-fp.js";
import * as fp from "../../generated/p256-fp.js";
import * as fr from "../../generated/p256-fr.js";
import {
  bigintField,
  bigintPoints,
  ED448_OPTIONS,
  ED25519_OPTIONS,
  limbField,
  limbPoly,
} from "../../generator/noble/index.js";

const Fp = limbField(fp);
const Fn = bigintField(fr);
Fp satisfies IField<fp.Element>;
Fn satisfies IField<bigint>;

const Point = weierstrass(Fp.curveParams(p256.Point.CURVE()), { Fp, Fn });
Point satisfies WeierstrassPointCons<fp.Element>;
bigintPoints(Point, fp) satisfies WeierstrassPointCons<bigint>;
ecdsa(bigintPoints(Point, fp), sha256);
ecdh(bigintPoints(Point, fp));
bigintPoints(Point, fp).BASE.double().hasEvenY() satisfies boolean;
const Edwards = edwards(ed25519.Point.CURVE(), { Fp: bigintField(edwardsFp, { isLE: true }) });
eddsa(Edwards, sha512, ED25519_OPTIONS);
eddsa(Edwards, sha512, ED448_OPTIONS);
limbPoly(poly(Fp, rootsOfUnity(Fn))).mul([Fp.ONE], Fp.ONE) satisfies fp.Element[];

// @ts-expect-error ecdsa() needs bigint coordinates.
ecdsa(Point, sha256);
// @ts-expect-error The element belongs to another modulus.
Fp.sqr(fr.create());
