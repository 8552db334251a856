import { bytesBE, mod, twoTo } from "../../support/integers.js";
import type { Arithmetic, Element } from "../../support/modules.js";
import type { Case, Operation } from "./cases.js";

/** The result of each route to an answer, by name. Null stands for "there is none". */
type Answers = Record<string, bigint | null>;

/** What an operation writes to a new element. It may return false for "there is none". */
function written(field: Arithmetic, run: (out: Element) => unknown): bigint | null {
  const out = field.create();
  return run(out) === false ? null : field.toBigInt(out);
}

/** Null in place of a RangeError. */
function unlessRefused(run: () => bigint): bigint | null {
  try {
    return run();
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

function product(field: Arithmetic, x: bigint, y: bigint): Answers {
  const [a, b, wide] = [field.fromBigInt(x), field.fromBigInt(y), field.createWide()];
  field.mulWide(wide, a, b);
  return {
    mul: written(field, (out) => field.mul(out, a, b)),
    "mulWide and reduce": written(field, (out) => field.reduce(out, wide)),
    dot: written(field, (out) => field.dot(out, [a], [b])),
    // Only powers run in WebAssembly, so this is the route that reaches its multiplication.
    modMultiPow: field.modMultiPow([x, y].map((base) => [base, 1n])),
  };
}

function square(field: Arithmetic, x: bigint): Answers {
  const [a, wide] = [field.fromBigInt(x), field.createWide()];
  field.sqrWide(wide, a);
  return {
    sqr: written(field, (out) => field.sqr(out, a)),
    "sqrWide and reduce": written(field, (out) => field.reduce(out, wide)),
    powVartime: written(field, (out) => field.powVartime(out, a, 2n)),
  };
}

function remainder(field: Arithmetic, x: bigint): Answers {
  const R = twoTo(field.LIMBS * field.LIMB_BITS);
  const answers: Answers = { fromBigInt: field.toBigInt(field.fromBigInt(x)) };
  if (x < 0n) return answers;
  answers.reduceBytesBE = field.toBigInt(field.reduceBytesBE(bytesBE(x)));
  answers.reduceBytesLE = field.toBigInt(field.reduceBytesLE(bytesBE(x).reverse()));
  if (x >= R * R) return answers;
  const out = field.create();
  field.reduce(out, field.wideFromBigInt(x));
  return { ...answers, reduce: (field.toRaw(out) * (field.REDUCTION === "montgomery" ? R : 1n)) % field.MODULUS };
}

function exponential(field: Arithmetic, x: bigint, e: bigint): Answers {
  if (e < 0n) return { modPow: field.modPow(x, e), modPowVartime: field.modPowVartime(x, e) };
  const [a, bytes] = [field.fromBigInt(x), bytesBE(e)];
  return {
    modPow: field.modPow(x, e),
    modPowVartime: field.modPowVartime(x, e),
    powVartime: written(field, (out) => field.powVartime(out, a, bytes)),
    fixedBase: written(field, (out) => field.fixedBase(a, 8 * bytes.length).pow(out, e)),
  };
}

function reciprocal(field: Arithmetic, x: bigint): Answers {
  const a = field.fromBigInt(x);
  return {
    inv: written(field, (out) => field.inv(out, a)),
    invVartime: written(field, (out) => field.invVartime(out, a)),
    batchInv: written(field, (out) => field.batchInv([out], [a])),
    modPow: unlessRefused(() => field.modPow(x, -1n)),
    modPowVartime: unlessRefused(() => field.modPowVartime(x, -1n)),
  };
}

function root(field: Arithmetic, x: bigint): Answers {
  const { sqrt, isSquare, modSqrt } = field;
  if (!sqrt || !isSquare || !modSqrt) throw new Error("the module has no square roots, although its modulus is prime");
  const a = field.fromBigInt(x);
  const found = modSqrt(x) ?? null;
  // A test gives no root, so it answers with the one that was found, or with −1 if it says that there should be one.
  const ifSquare = (square: boolean): bigint | null => (square ? (found ?? -1n) : null);
  return {
    sqrt: written(field, (out) => sqrt(out, a)),
    modSqrt: found,
    isSquare: ifSquare(isSquare(a)),
    ...(field.MODULUS > 2n && { jacobi: ifSquare(field.jacobi(a) >= 0) }),
  };
}

const ROUTES: Record<Operation, (field: Arithmetic, ...operands: bigint[]) => Answers> = {
  mul: product,
  sqr: square,
  reduce: remainder,
  exp: exponential,
  inv: reciprocal,
  sqrt: root,
};

/** What went wrong when a case ran on a module or context: nothing, if it passed. */
export function faultsOf(field: Arithmetic, { op, m, operands, want }: Case): string[] {
  const accepted = op === "sqrt" && want !== null ? [want, mod(-want, m)] : [want];
  const show = (x: bigint | null): string => (x === null ? "none" : `0x${x.toString(16)}`);
  try {
    return Object.entries(ROUTES[op](field, ...operands))
      .filter(([, answer]) => !accepted.includes(answer))
      .map(([route, answer]) => `${route} gave ${show(answer)}, not ${show(want)}`);
  } catch (error) {
    return [String(error)];
  }
}
