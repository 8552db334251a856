const P = 2n ** 61n - 1n;
const TABLE = [1n];
let calls = 0;

export function changesAnArgument(v: [bigint, bigint]) {
  v[0] = 1n;
  return v;
}

export function changesBytes(k: Uint8Array) {
  k[0] &= 248;
  return k[0];
}

export function mayChangeAnArgument(v: [bigint, bigint], flag: boolean) {
  (flag ? v : [1n, 2n]).reverse();
  return v;
}

export function changesATable(a: bigint) {
  TABLE[0] += a;
  return TABLE;
}

export const counts = () => calls++;

export function recursesWithoutBound(a: bigint, flag: boolean) {
  const again = (x: bigint): bigint => (flag ? x : again(x));
  return again(a);
}

export function neverReturns(a: bigint) {
  while (true) a = (a * a) % P;
}
