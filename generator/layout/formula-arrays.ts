/** The arrays of one call of a formula may take this much together. Past it, there is a `RangeError`. */
export const ARRAY_BYTES_LIMIT: number = 2 ** 30;

/** What counts towards the limit: each array, and each field of an entry. A residue also counts the bytes of m. */
export const ARRAY_BYTES = { array: 256, residue: 32, integer: 4, exact: 64 } as const;
