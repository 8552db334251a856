import { inv, mod, pow } from "limbsmith/formula";

const P = 2n ** 61n - 1n;
const TABLE = [3n ** 30n, 5n, P - 1n];

const square = (x: bigint) => x * x;

export function inlinesCallsAndShortLoops(a: bigint, b: bigint) {
  for (let i = 0; i < 2; i++) a = square(a) + TABLE[i];
  return mod(a - b, P);
}

export function powers(a: bigint) {
  return [a ** 5n % P, pow(a, -3n, P), inv(a, P)];
}

export function choosesWithoutABranch({ x, y }: { x: bigint; y: bigint }, flag: boolean) {
  return flag ? { x: x * y, y } : { x: y, y: -x };
}

export function testsForZero(a: bigint, b: bigint) {
  return (a * a - b) % P === 0n;
}

export function dropsWhatIsNotNeeded(a: bigint, b: bigint) {
  const unused = inv(a, P);
  return a + b;
}
