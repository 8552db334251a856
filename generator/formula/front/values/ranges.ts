/**
 * Bounds on the integer that the source holds where the compiled code holds only its residue. They decide which
 * comparisons are functions of residues. Both ends are included, and a missing end is no bound.
 */
export interface Range {
  readonly low?: bigint | undefined;
  readonly high?: bigint | undefined;
}

export function canonical(modulus: bigint): Range {
  return { low: 0n, high: modulus - 1n };
}

export function isNonNegative({ low }: Range): boolean {
  return low !== undefined && low >= 0n;
}

function both(a: bigint | undefined, b: bigint | undefined, f: (a: bigint, b: bigint) => bigint): bigint | undefined {
  return a === undefined || b === undefined ? undefined : f(a, b);
}

export function sum(a: Range, b: Range): Range {
  return { low: both(a.low, b.low, (x, y) => x + y), high: both(a.high, b.high, (x, y) => x + y) };
}

export function negated({ low, high }: Range): Range {
  return { low: high === undefined ? undefined : -high, high: low === undefined ? undefined : -low };
}

export function product(a: Range, b: Range): Range {
  return isNonNegative(a) && isNonNegative(b) ? { low: 0n } : {};
}

/** `%` keeps the sign of its dividend. */
export function remainder(a: Range, modulus: bigint): Range {
  return { low: isNonNegative(a) ? 0n : 1n - modulus, high: modulus - 1n };
}

export function union(a: Range, b: Range): Range {
  const isLower = a.low === undefined || (b.low !== undefined && a.low < b.low);
  const isHigher = a.high === undefined || (b.high !== undefined && a.high > b.high);
  return { low: (isLower ? a : b).low, high: (isHigher ? a : b).high };
}

export function contains(outer: Range, inner: Range): boolean {
  const { low, high } = union(outer, inner);
  return low === outer.low && high === outer.high;
}

/** Whether 0 is the only multiple of the modulus that the range can hold. */
export function isReduced({ low, high }: Range, modulus: bigint): boolean {
  return low !== undefined && high !== undefined && -modulus < low && high < modulus;
}

/** The least of a few fixed ranges that contains this one, so that a loop's ranges settle. */
export function widened(range: Range, modulus: bigint): Range {
  if (isReduced(range, modulus)) return remainder(range, modulus);
  return isNonNegative(range) ? { low: 0n } : {};
}

export function point(value: bigint): Range {
  return { low: value, high: value };
}

export function intersection(a: Range, b: Range): Range {
  const isHigher = b.low === undefined || (a.low !== undefined && a.low > b.low);
  const isLower = b.high === undefined || (a.high !== undefined && a.high < b.high);
  return { low: (isHigher ? a : b).low, high: (isLower ? a : b).high };
}

export function mayHold({ low, high }: Range, value: bigint): boolean {
  return (low === undefined || low <= value) && (high === undefined || value <= high);
}

/** The exact range of a product, unless it is so far above the modulus that it would tell nothing. */
export function boundedProduct(a: Range, b: Range, modulus: bigint): Range | undefined {
  if (a.low === undefined || a.high === undefined || b.low === undefined || b.high === undefined) return undefined;
  const limit = modulus << 64n;
  const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
  return corners.every((corner) => -limit < corner && corner < limit) ? corners.map(point).reduce(union) : undefined;
}
