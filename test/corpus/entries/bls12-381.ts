import { Fp12 } from "@noble/bls12-381";

type Six = [bigint, bigint, bigint, bigint, bigint, bigint];

export function finalExponentiate(coefficients: [...Six, ...Six]): bigint[] {
  const { c0, c1 } = Fp12.fromBigTwelve(coefficients).finalExponentiate();
  return [c0, c1].flatMap((six) => [six.c0, six.c1, six.c2]).flatMap((two) => [two.c0.value, two.c1.value]);
}
