/** The machine arithmetic that kernels are built for and proved against. */
export interface Target {
  readonly name: "double" | "int64";
  /** Integers are exact while their magnitude is below 2^exactBits. */
  readonly exactBits: number;
  /** The cheap way to carry: `round` leaves balanced digits, `floor` leaves non-negative ones. */
  readonly carry: "round" | "floor";
}

export const DOUBLE: Target = { name: "double", exactBits: 53, carry: "round" };
export const INT64: Target = { name: "int64", exactBits: 63, carry: "floor" };

/** The magnitude of a digit that the target's own kind of carry leaves. */
export function digitBound(target: Target, limbBits: number): number {
  return powerOfTwo(target.carry === "round" ? limbBits - 1 : limbBits);
}

/** The K for which `(t + K) - K` is the multiple of 2^bits nearest to t, as long as |t| ≤ K / 3. */
export function roundingConstant(bits: number): number {
  return 3 * powerOfTwo(51 + bits);
}

/** An integer minus this, rounded to a multiple of 2^bits, is the integer rounded down. There is never a tie. */
export function flooringOffset(bits: number): number {
  return (powerOfTwo(bits) - 1) / 2;
}

const MAX_EXPONENT = 1023;
const POWERS = Float64Array.from({ length: 2 * MAX_EXPONENT + 1 }, (_, index) => {
  const power = Number(1n << BigInt(Math.abs(index - MAX_EXPONENT)));
  return index < MAX_EXPONENT ? 1 / power : power;
});

/** 2^exponent for an integer exponent, exactly: the language does not promise that of `**`. */
export function powerOfTwo(exponent: number): number {
  if (exponent < -MAX_EXPONENT) return 0;
  return exponent > MAX_EXPONENT ? Number.POSITIVE_INFINITY : (POWERS[exponent + MAX_EXPONENT] as number);
}

/** The k with value = 2^k, if there is one. */
export function exactLog2(value: number): number | undefined {
  if (!(value > 0 && Number.isFinite(value))) return undefined;
  const exponent = Math.round(Math.log2(value));
  return powerOfTwo(exponent) === value ? exponent : undefined;
}
