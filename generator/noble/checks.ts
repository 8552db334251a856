export function checkBoolean(name: string, value: boolean): void {
  if (typeof value !== "boolean") throw new TypeError(`${name} must be a boolean, not ${typeof value}`);
}

/** Whether `value` is in [0, order). Anything but a bigint throws, as it does in noble's own fields. */
export function isResidue(value: unknown, order: bigint): boolean {
  if (typeof value !== "bigint") throw new TypeError(`expected a field element, not ${typeof value}`);
  return value >= 0n && value < order;
}
