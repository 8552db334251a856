// Reads the points of the ceremony, and checks them.
import { hexToBytes } from "@noble/hashes/utils.js";
import {
  decodeG1,
  decodeG2,
  type G1,
  isOne,
  msm,
  negateG1,
  type PreparedG2,
  pairingProduct,
  prepareG2,
} from "../bls12-381/index.js";
import { domain } from "./fast.js";

export const FIELD_ELEMENTS_PER_BLOB = 4096;
const G2_POINTS = 65;

const G1_GENERATOR =
  "0x97f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bb";

/** Compressed points as `0x` strings, in the order of the ceremony's file. */
export interface TrustedSetup {
  readonly g1_lagrange: readonly string[];
  readonly g2_monomial: readonly string[];
}

export interface Setup {
  readonly generator: G1;
  /** In bit-reversed order, as the values of a blob are. */
  readonly basis: readonly G1[];
  /** Whether p is the ceremony's secret times q. */
  isSecretTimes(p: G1, q: G1): boolean;
}

function decodeAll<T>(name: string, texts: readonly string[], count: number, decode: (bytes: Uint8Array) => T): T[] {
  if (!Array.isArray(texts) || texts.length !== count)
    throw new RangeError(`${name} must be a list of ${count} points`);
  return Array.from(texts, (text, i) => {
    try {
      if (typeof text !== "string" || !text.startsWith("0x"))
        throw new TypeError("it is no string that starts with 0x");
      return decode(hexToBytes(text.slice(2)));
    } catch (cause) {
      throw new RangeError(`${name}[${i}]: ${(cause as Error).message}`, { cause });
    }
  });
}

function bitReversed<T>(list: readonly T[]): T[] {
  let order = [0];
  while (order.length < list.length) order = [...order.map((i) => 2 * i), ...order.map((i) => 2 * i + 1)];
  return order.map((i) => list[i]!);
}

/** @throws RangeError unless each point is in its group, and the two lists belong together */
export function loadSetup({ g1_lagrange, g2_monomial }: TrustedSetup): Setup {
  const powers = decodeAll("g2_monomial", g2_monomial, G2_POINTS, decodeG2);
  const basis = bitReversed(decodeAll("g1_lagrange", g1_lagrange, FIELD_ELEMENTS_PER_BLOB, decodeG1));
  const generator = decodeG1(hexToBytes(G1_GENERATOR.slice(2)));
  const [one, secret] = powers.slice(0, 2).map(prepareG2) as [PreparedG2, PreparedG2];
  // With infinity for either, every proof would pass.
  if (one.lines.length === 0 || secret.lines.length === 0) throw new RangeError("g2_monomial starts with infinity");
  const isSecretTimes = (p: G1, q: G1): boolean =>
    isOne(
      pairingProduct([
        [p, one],
        [negateG1(q), secret],
      ]),
    );
  // The commitment to the polynomial X is the secret times the generator.
  if (!isSecretTimes(msm(basis, domain(FIELD_ELEMENTS_PER_BLOB)), generator)) {
    throw new RangeError("g1_lagrange is not the Lagrange basis for g2_monomial, in the order of the ceremony's file");
  }
  return { generator, basis, isSecretTimes };
}
