/** Where Euclid's algorithm stops, half way down. */
const HALF = 2 ** 128;

/**
 * Writes k as a fraction r / t modulo n, where n < 2^256 and t is odd. Both are nearly always about 128 bits long.
 *
 * This is Euclid's algorithm on n and k, with Lehmer's shortcut: about 25 bits' worth of steps are found in doubles,
 * and then applied to the `bigint`s at once. Rounding can only make a step less useful: r ≡ t·k holds whatever it is.
 */
export function shorten(k: bigint, n: bigint): { r: bigint; t: bigint } {
  let [r0, t0, r1, t1] = [n, 0n, k, 1n];
  for (let x = Number(r0), y = Number(r1); Math.abs(y) >= HALF; x = Number(r0), y = Number(r1)) {
    // Stopping here keeps a, b, c and d exact, and so their determinant ±1.
    const limit = Math.max(Math.abs(x) / 2 ** 25, Math.abs(y) / 2 ** 25, HALF);
    let [a, b, c, d] = [1, 0, 0, 1];
    do {
      const q = Math.round(x / y);
      [x, a, b, y, c, d] = [y, c, d, x - q * y, a - q * c, b - q * d];
    } while (Math.abs(y) >= limit);
    const [A, B, C, D] = [BigInt(a), BigInt(b), BigInt(c), BigInt(d)];
    [r0, t0, r1, t1] = [A * r0 + B * r1, A * t0 + B * t1, C * r0 + D * r1, C * t0 + D * t1];
  }
  // By that determinant t0 and t1 have no common factor, so one is odd.
  return t1 & 1n ? { r: r1, t: t1 } : { r: r0, t: t0 };
}
