/** The part of noble's `poly()` that `limbPoly` calls. */
export interface PolyFunctions<P, E> {
  create(length: number, fill?: E): P;
  dot(a: P, b: P): P;
  mul(a: P, b: P | E): P;
}

/**
 * Lets `mul` of noble's `poly()` take an element of a `limbField` as a scalar. An element is an array, and noble takes
 * every array for a polynomial, without asking the field.
 *
 * @example
 * const P = limbPoly(poly(Fr, roots));
 * P.mul([Fr.ONE, Fr.ONE], Fr.create(5n));
 */
export function limbPoly<F extends PolyFunctions<ArrayLike<unknown>, unknown>>(functions: F): F {
  if (typeof functions?.dot !== "function") throw new TypeError("limbPoly takes the result of noble's poly()");
  const { create, dot, mul } = functions;
  const isElement = (value: unknown): boolean => Array.isArray(value) && typeof value[0] === "number";
  return {
    ...functions,
    mul: (a, b) => (isElement(b) ? dot(a, create(a.length, b)) : mul(a, b)),
  };
}
