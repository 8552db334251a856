import { bitLength, magnitude } from "../common/integers.js";
import { presetEqualTo } from "./presets.js";

/** Below 2^SMALL_BITS, decimal is the clearest spelling. */
const SMALL_BITS = 20;
const MAX_POWERS = 6;

function powerOfTwo(exponent: number): string {
  return `2^${exponent}`;
}

/** m as signed powers of two and a constant: every way to stop after at most MAX_POWERS powers. */
function sumsOfPowers(m: bigint): string[] {
  const sums: string[] = [];
  let text = "";
  let rest = m;
  for (let count = 0; count < MAX_POWERS && rest !== 0n; count++) {
    const size = magnitude(rest);
    const floor = bitLength(size) - 1;
    const exponent = 2n * size > 3n << BigInt(floor) ? floor + 1 : floor;
    text += `${count === 0 ? "" : rest < 0n ? " - " : " + "}${powerOfTwo(exponent)}`;
    rest -= (rest < 0n ? -1n : 1n) << BigInt(exponent);
    if (rest === 0n) sums.push(text);
    else if (bitLength(rest) <= Math.min(32, exponent / 2))
      sums.push(`${text} ${rest < 0n ? `- ${-rest}` : `+ ${rest}`}`);
  }
  return sums;
}

/** m as k · 2^e + c, with a small k and c in −1, 0, 1: the shape of FFT primes. */
function multiplesOfPowers(m: bigint): string[] {
  return ([0n, 1n, -1n] as const).flatMap((constant) => {
    const multiple = m - constant;
    const exponent = bitLength(multiple & -multiple) - 1;
    const factor = multiple >> BigInt(exponent);
    if (factor === 1n || exponent < 16 || bitLength(factor) > SMALL_BITS) return [];
    return [`${factor} * ${powerOfTwo(exponent)}${constant === 0n ? "" : constant > 0n ? " + 1" : " - 1"}`];
  });
}

/** m ≥ 2 as a short expression when it is sparse, in decimal when it fits 32 bits, else in hex. Never a preset name. */
export function spellNumber(m: bigint): string {
  const bits = bitLength(m);
  if (bits <= SMALL_BITS) return String(m);
  const plain = bits <= 32 ? String(m) : `0x${m.toString(16)}`;
  const ink = (text: string): number => text.replaceAll(" ", "").length;
  return [...sumsOfPowers(m), ...multiplesOfPowers(m)].reduce(
    (best, text) => (ink(text) < ink(best) ? text : best),
    plain,
  );
}

/** The short spelling of a modulus, which the command line reads back: its preset's name, or else `spellNumber`. */
export function describeModulus(m: bigint): string {
  return presetEqualTo(m)?.name ?? spellNumber(m);
}
