const P = 2n ** 61n - 1n;
const CONSTANTS = [7n, 8n, 9n];
const ORDER = [2, 0, 1];

export function keepsALongLoop(a: bigint) {
  for (let i = 0; i < 33; i++) a = (a * a) % P;
  return a;
}

export function readsBytesAndTables(digits: Uint8Array, x: bigint) {
  let sum = 0n;
  for (const digit of digits) {
    if (digit === 255) break;
    sum = (sum * x + CONSTANTS[ORDER[digit % 3]]) % P;
  }
  return sum;
}

export function returnsEarly(a: bigint, n: number) {
  if (n < 0) return { value: a, half: 0 };
  return { value: (a * a) % P, half: Math.floor(n / 2) };
}
