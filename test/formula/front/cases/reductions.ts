// None of these branches, and none runs on native bigint.
const P = 2n ** 61n - 1n;
const ZERO = BigInt(0);
const field = { p: P };

const reduce = (x: bigint) => {
  const r = x % field.p;
  if (r < ZERO) return r + field.p;
  return r;
};

export const bySign = (a: bigint, b: bigint) => reduce(a * b);

export function bySize(a: bigint, b: bigint) {
  const s = a + b;
  return s >= P ? s - P : s;
}

export const byOrder = (a: bigint, b: bigint) => (a >= b ? a - b : P - b + a);

export const byTruth = (a: bigint) => (a ? P - a : a);

export function aCheckThatTheRangeDecides(a: bigint) {
  const r = reduce(a * a);
  if (r < 0n || r >= P) throw new RangeError("not a field element");
  return r;
}
