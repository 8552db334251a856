/** `items[index]`, where a missing item is a bug in the generator. */
export function at<T>(items: ArrayLike<T>, index: number): T {
  const item = items[index];
  if (item === undefined) throw new Error(`internal error: no item ${index} among ${items.length}`);
  return item;
}

/** The integers from 0 up to, but not including, `count`. */
export function range(count: number): number[] {
  return Array.from({ length: Math.max(count, 0) }, (_, index) => index);
}
