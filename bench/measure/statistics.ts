/** The value that this share of the values do not exceed. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const value = Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
  if (value === undefined) throw new RangeError("there are no values");
  return value;
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** How many times faster `ours` is. A slow spell of the machine hits both sides of a round, and so cancels. */
export function speedUp(ours: readonly number[], theirs: readonly number[]): number {
  return median(ours.map((time, round) => (theirs[round] ?? Number.NaN) / time));
}
