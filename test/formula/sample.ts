/** One formula file with every kind of step, statement and argument in it. */
export function sampleFor(modulus: bigint): string {
  return `import { inv, mod, pow } from "limbsmith/formula";

const P = ${modulus}n;
const TABLE = [3n ** 40n % P, 5n, P - 1n];
const STEPS = [2, 0, 1];

interface Point { x: bigint; y: bigint }

/** Whether the point is on a curve. */
export function onCurve({ x, y }: Point): boolean {
  return (y * y - x ** 3n - 7n) % P === 0n;
}

export function turn(p: Point, q: Point): Point {
  return { x: (p.x * q.x - p.y * q.y) % P, y: (p.x * q.y + p.y * q.x) % P };
}

export function walk(start: Point, bits: Uint8Array, signs: Int8Array, n: number, flip: boolean) {
  let { x, y } = start;
  let count = n;
  for (let i = 0; i < bits.length; i++) {
    const bit = (bits[i]! >> 1) & 1;
    [x, y] = bit === 1 ? [y, x] : [x, y];
    if (signs[i]! < 0) continue;
    if ((x - y) % P === 0n) break;
    x = ((x + y) * (x - TABLE[STEPS[i % 3]!]!) + 9n * y) % P;
    y = (7n ** 30n * y + x) % P;
    count = count * 3 - Math.floor(count / 4);
  }
  return { point: [mod(flip ? inv(x, P) : x, P), pow(y, 2n ** 9n + 1n, P)] as const, count, odd: (count & 1) === 1 };
}
`;
}

/** Arguments that between them take every branch of the sample. */
export function sampleCalls(modulus: bigint): [string, unknown[]][] {
  const values = [0n, 1n, -1n, modulus / 2n, modulus / 2n + 1n, 3n ** 200n, -(7n ** 99n)];
  const points = values.flatMap((x) => values.slice(1, 5).map((y) => ({ x, y })));
  const bytes = (seed: number) => Array.from({ length: seed % 8 }, (_, i) => (seed * 37 + i * 91) % 256);
  return points.flatMap((point, i) => [
    ["onCurve", [i === 0 ? { x: 9n, y: 0n } : point]],
    ["turn", [point, points[(5 * i + 3) % points.length]]],
    ["walk", [point, Uint8Array.from(bytes(i)), Int8Array.from(bytes(i + 8)), i - 9, i % 2 === 0]],
  ]);
}

export const SAMPLE_EXPORTS = ["onCurve", "turn", "walk"].flatMap((name) => [name, `${name}Into`]);
export const BASICS = ["MODULUS", "create", "fromBigInt", "toBigInt"];
