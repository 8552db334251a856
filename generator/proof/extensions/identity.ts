import { twoTo } from "../../common/integers.js";
import { at } from "../../ir/at.js";
import type { WordLayout } from "../../layout/extensions/layout.js";
import { type Interval, isWithin } from "../../layout/extensions/numbers.js";
import { Violation } from "../violation.js";
import { areCleared } from "./cleared.js";
import type { Multiple, WordContract, WordResult } from "./contract-types.js";
import { WordPolynomial } from "./expansion.js";
import { type Graph, type Node, productInterval, scaledInterval, sumInterval } from "./graph.js";

/** A number as its digits, and an interval for the whole of it. */
export interface Digits extends Interval {
  readonly digits: readonly Node[];
  readonly bits: number;
}

/** One call of a kernel on symbolic inputs. */
export interface Call {
  readonly graph: Graph;
  readonly contract: WordContract;
  readonly inputs: ReadonlyMap<string, Digits>;
}

/** result·2^shift is within `known` plus `moduli` times m. */
export interface Size {
  readonly known: Interval;
  readonly moduli: Interval;
}

const NOTHING: Interval = { low: 0n, high: 0n };

export function refuse(result: WordResult): never {
  const claim = { congruent: "congruent to", equal: "equal to", floor: "the floor of" }[result.relation];
  throw new Violation("congruence", `${result.output} is not proved to be ${claim} what it should be`);
}

/** A sum of multiples as weighted digits, with its interval. */
function factorOf({ inputs }: Call, multiples: readonly Multiple[]): { terms: [Node, bigint][]; size: Interval } {
  const parts = multiples.map(({ coefficient, parameter, index }) => {
    const input = inputs.get(parameter) as Digits;
    const digits = index === undefined ? input.digits : [at(input.digits, index)];
    const terms = digits.map((digit, i): [Node, bigint] => [digit, coefficient << BigInt(input.bits * i)]);
    return { terms, size: scaledInterval(input, coefficient) };
  });
  return {
    terms: parts.flatMap(({ terms }) => terms),
    size: parts.map(({ size }) => size).reduce(sumInterval, NOTHING),
  };
}

/** Takes the expected terms off a polynomial, and gives their interval. */
function subtractExpected(call: Call, polynomial: WordPolynomial, { terms }: WordResult): Interval {
  const sizes = terms.map(({ coefficient, left, right }) => {
    const [x, y] = [factorOf(call, left), right && factorOf(call, right)];
    for (const [digit, weight] of x.terms) {
      const scale = -coefficient * weight;
      if (!y) polynomial.add(digit, scale);
      for (const [other, otherWeight] of y?.terms ?? []) polynomial.addProduct(digit, other, scale * otherWeight);
    }
    return scaledInterval(y ? productInterval(x.size, y.size) : x.size, coefficient);
  });
  return sizes.reduce(sumInterval, NOTHING);
}

/** Replaces each multiple of a constant of the table by its residue, and gives how many times m they come to. */
function substituteTable(polynomial: WordPolynomial, { limbs, limbBits, block }: WordLayout): Interval | undefined {
  let moduli = NOTHING;
  for (const name of ["modulus", "shift"] as const) {
    for (const [node, coefficient] of polynomial.takeMultiples(name, limbs, limbBits, (x, y) => x === y)) {
      moduli = sumInterval(moduli, productInterval(scaledInterval(node, coefficient), { low: 0n, high: 1n }));
      if (name === "modulus") continue;
      if (BigInt.asUintN(block * limbBits, coefficient) !== 0n) return undefined;
      polynomial.add(node, coefficient >> BigInt(block * limbBits));
    }
  }
  return moduli;
}

/**
 * Proves how the number with these digits is related to the inputs, as an identity in which each cut digit is a variable.
 * @returns its size, unless the identity only holds modulo m
 */
export function proveIdentity(call: Call, result: WordResult, digits: readonly Node[], bits: number): Size | undefined {
  const { graph, contract } = call;
  const congruent = result.relation === "congruent";
  const modulus = congruent && typeof contract.modulus === "bigint" ? contract.modulus : undefined;
  const table = congruent && typeof contract.modulus === "object" ? contract.modulus : undefined;
  const vanishes = (coefficient: bigint): boolean => (modulus ? coefficient % modulus : coefficient) === 0n;

  const difference = new WordPolynomial(graph);
  difference.addNumber(digits, bits, twoTo(result.shift));
  difference.expand({ keeps: "rests", modulus });
  const expected = subtractExpected(call, difference, result);
  const left = [...difference.linear].map(([node, c]) => scaledInterval(node, c)).reduce(sumInterval, NOTHING);
  const moduli = (table ? substituteTable(difference, table) : NOTHING) ?? refuse(result);
  // A constant that vanishes is a known part of the size.
  const constant = { low: difference.constant, high: difference.constant };
  if (!vanishes(difference.constant)) refuse(result);
  difference.constant = 0n;
  const others = difference.otherCoefficients();
  if (!others.every(vanishes)) refuse(result);
  const exact = difference.exact && others.every((coefficient) => coefficient === 0n);
  const survivors = new Map([...difference.linear].filter(([, coefficient]) => !vanishes(coefficient)));
  const holds = congruent
    ? areCleared(graph, survivors, table)
    : isWithin(left, { low: result.relation === "floor" ? 1n - twoTo(result.shift) : 0n, high: 0n });
  if (!holds) refuse(result);
  return exact ? { known: [expected, left, constant].reduce(sumInterval), moduli } : undefined;
}
