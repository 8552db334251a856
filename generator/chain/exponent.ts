/** A place where a dictionary word could begin: a one bit of the exponent. */
export interface Site {
  /** How many bits of the exponent lie above this one. */
  readonly offset: number;
  /** The length of the run of ones that starts here. */
  readonly ones: number;
  /** The values spelt by the bits from here on, shortest first. Entry i covers i + 1 one bits, and is odd. */
  readonly windows: readonly number[];
}

/** An exponent, indexed for parsing many times over. */
export interface Exponent {
  readonly bits: number;
  /** One for each one bit, most significant first. */
  readonly sites: readonly Site[];
  /** Entry i is the value of the top i + 1 bits, for as many bits as a window can hold. */
  readonly prefixes: readonly number[];
  /** Every window is below 2^windowBits. */
  readonly windowBits: number;
  readonly longestRun: number;
}

export function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

export function scanExponent(exponent: bigint): Exponent {
  const digits = exponent.toString(2);
  const bits = digits.length;
  // Wider windows repeat too rarely to earn their place in the dictionary.
  const windowBits = Math.min(bits, Math.max(10, bitLength(bits) - 2));
  const spell = (offset: number): number[] => {
    let value = 0;
    return Array.from(digits.slice(offset, offset + windowBits), (digit) => {
      value = 2 * value + Number(digit);
      return value;
    });
  };

  const sites: Site[] = [];
  let longestRun = 0;
  for (const { index, 0: run } of digits.matchAll(/1+/g)) {
    longestRun = Math.max(longestRun, run.length);
    for (let skipped = 0; skipped < run.length; skipped++) {
      const offset = index + skipped;
      sites.push({ offset, ones: run.length - skipped, windows: spell(offset).filter((value) => value % 2 === 1) });
    }
  }
  return { bits, sites, prefixes: spell(0), windowBits, longestRun };
}
