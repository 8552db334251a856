import { twoTo } from "../../common/integers.js";
import { foldsCarry, type WordLayout } from "../../layout/extensions/layout.js";
import { type Interval, isWithin, lowerDigit, type NumberType } from "../../layout/extensions/numbers.js";
import { Violation } from "../violation.js";
import type { WordResult } from "./contract-types.js";
import { WordPolynomial } from "./expansion.js";
import { type Node, scaledInterval, sumInterval } from "./graph.js";
import { type Call, proveIdentity, refuse, type Size } from "./identity.js";

function tooLarge({ output }: WordResult): never {
  throw new Violation("closure", `${output} may leave the bounds of its type`);
}

function intervalOf(digits: readonly Node[], bits: number): Interval {
  return digits.map((digit, index) => scaledInterval(digit, twoTo(bits * index))).reduce(sumInterval);
}

function resultInterval({ known, moduli }: Size, shift: number, modulusBits: number): Interval {
  const { low, high } = sumInterval(known, scaledInterval(moduli, twoTo(modulusBits) - 1n));
  return { low: -(-low >> BigInt(shift)), high: high >> BigInt(shift) };
}

/**
 * The limbs are L + c·(R − m) mod R, for limbs L and a carry c such that V = L + c·R is the result proper, and is below
 * R + m. Then c is 0 or 1, and V − c·m is in [0, R), so that is what the limbs hold.
 */
function proveFolded(call: Call, result: WordResult, digits: readonly Node[], layout: WordLayout): void {
  const { graph } = call;
  const { limbs, limbBits } = layout;
  const isComplement = (node: Node): boolean => node.kind === "input" && node.table?.name === "complement";
  const fold = graph.nodes.find((node) => node.kind === "product" && isComplement(node.y)) ?? refuse(result);
  const sum = new WordPolynomial(graph);
  sum.addNumber(digits, limbBits);
  sum.expand({ keeps: "quotients", bits: result.shift, frontier: fold.id });
  const same = (x: bigint, y: bigint): boolean => BigInt.asUintN(result.shift, x - y) === 0n;
  const [[carry, weight] = refuse(result), ...others] = sum.takeMultiples("complement", limbs, limbBits, same);
  const terms = [...sum.linear].filter(([, coefficient]) => !same(coefficient, 0n));
  const lower = digits.map((_, i) => terms.find(([, c]) => same(c, twoTo(limbBits * i)))?.[0] ?? refuse(result));
  // The top limb only counts modulo 2^64 here.
  lower.push(graph.rest(lower.pop() as Node, limbBits));
  const onlyThose = terms.length === limbs && others.length === 0 && sum.otherCoefficients().every((c) => same(c, 0n));
  if (!onlyThose || weight !== 1n) refuse(result);

  const R = twoTo(result.shift);
  const { known, moduli } = proveIdentity(call, result, [...lower, carry], limbBits) ?? refuse(result);
  const areLimbs = [digits, lower].every((limbs) => isWithin(intervalOf(limbs, limbBits), { low: 0n, high: R - 1n }));
  if (!areLimbs || carry.low < 0n || known.high >= R * R || moduli.high > R) tooLarge(result);
}

/**
 * Proves that the digits which a kernel stored are the result, and are of its type.
 * The top digit need only be congruent to its word: the bound on the whole number shows that it did not wrap.
 */
export function proveResult(call: Call, result: WordResult, digits: readonly Node[], type: NumberType): void {
  const { modulus } = call.contract;
  if (!digits.slice(0, -1).every((digit) => isWithin(digit, lowerDigit(type)))) tooLarge(result);
  if (typeof modulus === "object" && foldsCarry(modulus)) {
    proveFolded(call, result, digits, modulus);
    return;
  }
  const size = proveIdentity(call, result, digits, type.bits);
  const fromIdentity = size && resultInterval(size, result.shift, typeof modulus === "object" ? modulus.bits : 0);
  const sizes = [intervalOf(digits, type.bits), ...(fromIdentity ? [fromIdentity] : [])];
  if (!sizes.some(({ low }) => low >= type.low) || !sizes.some(({ high }) => high <= type.high)) tooLarge(result);
}
