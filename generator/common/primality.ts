import { mod, splitTwos } from "./integers.js";

const TRIAL_DIVISION_LIMIT = 1000n;
const REMEMBERED_ANSWERS = 32;
const answers = new Map<bigint, boolean>();

/** The Jacobi symbol (a/n) of any integer a and an odd n > 0. */
export function jacobi(a: bigint, n: bigint): -1 | 0 | 1 {
  if (n <= 0n || n % 2n === 0n) throw new RangeError("The Jacobi symbol needs an odd, positive n.");
  let [top, bottom] = [mod(a, n), n];
  let negative = false;
  while (top !== 0n) {
    const { odd, twos } = splitTwos(top);
    if (twos % 2 === 1 && (bottom % 8n === 3n || bottom % 8n === 5n)) negative = !negative;
    if (odd % 4n === 3n && bottom % 4n === 3n) negative = !negative;
    [top, bottom] = [bottom % odd, odd];
  }
  if (bottom !== 1n) return 0;
  return negative ? -1 : 1;
}

function isPerfectSquare(n: bigint): boolean {
  let root = 1n << BigInt(2 * n.toString(16).length);
  while (root * root > n) root = (root + n / root) >> 1n;
  return root * root === n;
}

/** The Miller-Rabin test to base 2, for odd n > 2. */
export function isStrongProbablePrime(n: bigint): boolean {
  const { odd, twos } = splitTwos(n - 1n);
  let power = 1n;
  for (const bit of odd.toString(2)) power = ((power * power) << BigInt(bit)) % n;
  if (power === 1n) return true;
  for (let i = 0; i < twos; i++, power = (power * power) % n) {
    if (power === n - 1n) return true;
  }
  return false;
}

/** The extra strong Lucas test, for odd n > 2: Q = 1, and P is the first of 3, 4, … with (P² − 4 / n) = −1. */
export function isLucasProbablePrime(n: bigint): boolean {
  // No such P exists for a square.
  if (isPerfectSquare(n)) return false;
  let p = 3n;
  for (; ; p++) {
    const symbol = jacobi(p * p - 4n, n);
    if (symbol === -1) break;
    if (symbol === 0 && (p * p - 4n) % n !== 0n) return false;
  }

  const { odd, twos } = splitTwos(n + 1n);
  // A ladder on (V(k), V(k+1)).
  let [v, next] = [2n, p];
  for (const bit of odd.toString(2)) {
    const between = mod(v * next - p, n);
    [v, next] = bit === "1" ? [between, mod(next * next - 2n, n)] : [mod(v * v - 2n, n), between];
  }
  // (P² − 4)·U(k) = 2·V(k+1) − P·V(k), so U need not be computed.
  if ((v === 2n || v === n - 2n) && mod(2n * next - p * v, n) === 0n) return true;
  for (let i = 0; i < twos - 1; i++, v = mod(v * v - 2n, n)) {
    if (v === 0n) return true;
  }
  return false;
}

function bailliePsw(n: bigint): boolean {
  if (n < 2n) return false;
  for (let divisor = 2n; divisor < TRIAL_DIVISION_LIMIT; divisor++) {
    if (divisor * divisor > n) return true;
    if (n % divisor === 0n) return false;
  }
  return isStrongProbablePrime(n) && isLucasProbablePrime(n);
}

/**
 * The Baillie-PSW test: deterministic, exact below 2^64, and with no known counterexample above.
 * A prime of 16,384 bits takes seconds, so recent answers are kept.
 */
export function isPrime(n: bigint): boolean {
  const answer = answers.get(n) ?? bailliePsw(n);
  answers.delete(n);
  answers.set(n, answer);
  if (answers.size > REMEMBERED_ANSWERS) answers.delete(answers.keys().next().value as bigint);
  return answer;
}
