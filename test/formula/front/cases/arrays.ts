const P = 2n ** 61n - 1n;

export function horner(coefficients: bigint[], x: bigint) {
  let sum = 0n;
  for (const c of coefficients) sum = (sum * x + c) % P;
  return sum;
}

export const norms = (points: { x: bigint; y: bigint }[]) => points.map(({ x, y }) => (x * x + y * y) % P);
