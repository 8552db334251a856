// Compiled, never run, by noble.test.ts: the adapter's structural types must fit noble's own without a cast.
import { edwards } from "@noble/curves/abstract/edwards.js";
import type { IField } from "@noble/curves/abstract/modular.js";
import { ecdh, ecdsa, type WeierstrassPointCons, weierstrass } from "@noble/curves/abstract/weierstrass.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { sha256 } from "@noble/hashes/sha2.js";
import * as edwardsFp from "../../generated/curve25519-fp.js";
import * as fp from "../../generated/p256-fp.js";
import * as fr from "../../generated/p256-fr.js";
import { bigintField, bigintPoints, limbField } from "../../generator/noble/index.js";

const Fp = limbField(fp);
const Fn = bigintField(fr);
Fp satisfies IField<fp.Element>;
Fn satisfies IField<bigint>;

const Point = weierstrass(Fp.curveParams(p256.Point.CURVE()), { Fp, Fn });
Point satisfies WeierstrassPointCons<fp.Element>;
bigintPoints(Point, fp) satisfies WeierstrassPointCons<bigint>;
ecdsa(bigintPoints(Point, fp), sha256);
ecdh(bigintPoints(Point, fp));
edwards(ed25519.Point.CURVE(), { Fp: bigintField(edwardsFp, { isLE: true }) });

// @ts-expect-error ecdsa() needs bigint coordinates.
ecdsa(Point, sha256);
// @ts-expect-error The element belongs to another modulus.
Fp.sqr(fr.create());
