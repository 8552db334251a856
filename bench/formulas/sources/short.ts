// Functions so short that converting their arguments matters.

const P = 2n ** 255n - 19n;

/** Twelve products, with three values in and two out. */
export function dozen(x: bigint, y: bigint, z: bigint): [bigint, bigint] {
  const [a, b, c] = [(x * x) % P, (y * y) % P, (z * z) % P];
  const [d, e, f] = [(x * y) % P, (y * z) % P, (z * x) % P];
  const [g, h, i] = [((a + b) * (c + d)) % P, ((b + c) * (e + f)) % P, ((a + e) * (d + f)) % P];
  const j = (g * h) % P;
  return [(j * i) % P, (j * (g + i)) % P];
}

export function single(x: bigint, y: bigint): bigint {
  return (x * y) % P;
}
