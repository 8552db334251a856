export function checkBoolean(name: string, value: boolean): void {
  if (typeof value !== "boolean") throw new TypeError(`${name} must be a boolean, not ${typeof value}`);
}

/** Whether `value` is in [0, order). Anything but a bigint throws, as it does in noble's own fields. */
export function isResidue(value: unknown, order: bigint): boolean {
  if (typeof value !== "bigint") throw new TypeError(`expected a field element, not ${typeof value}`);
  return value >= 0n && value < order;
}

/** noble's `poly().mul` takes an element for a polynomial, and so hands its limbs to the field as numbers. */
export function notAnElement(value: unknown): TypeError {
  const hint = typeof value === "number" ? ". Write 5n for 5, and wrap noble's poly() in limbPoly()" : "";
  return new TypeError(`expected a field element or a bigint, not ${typeof value}${hint}`);
}
