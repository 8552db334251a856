import { createDictionary, type Dictionary, dictionaryCost } from "./dictionary.js";
import { bitLength, type Exponent } from "./exponent.js";
import { neighbour } from "./moves.js";
import { Parser } from "./parser.js";
import { Random } from "./random.js";
import { Sequence } from "./sequence.js";

/** The budget, in the parser's units of work, for each bit of the exponent and in all. */
const WORK_PER_BIT = 50_000;
const MAX_WORK = 40_000_000;
/** What making a neighbour costs, in the same units. */
const WORK_PER_MOVE = 250;
/** How often the search cools down, starting each time from the best dictionary so far. */
const ROUNDS = 3;
/** The chance, in thousandths, of accepting a chain that is one step longer, at the start of a round. */
const INITIAL_TOLERANCE = 120;

interface Candidate {
  readonly dictionary: Dictionary;
  /** The length of the whole chain. */
  readonly cost: number;
}

/** Looks for the dictionary that gives the shortest chain, by simulated annealing from the best textbook one. */
export function searchDictionary(exponent: Exponent): Dictionary {
  const parser = new Parser(exponent);
  const random = new Random();
  const assess = (dictionary: Dictionary): Candidate => ({
    dictionary,
    cost: dictionaryCost(dictionary) + parser.cost(dictionary),
  });
  let best = textbookDictionaries(exponent)
    .map(assess)
    .reduce((a, b) => (b.cost < a.cost ? b : a));

  // Short exponents have few dictionaries worth trying, so the budget falls quadratically below 256 bits.
  const budget = Math.min(WORK_PER_BIT * exponent.bits * Math.min(1, exponent.bits / 256), MAX_WORK) / ROUNDS;
  for (let round = 0; round < ROUNDS; round++) {
    let current = best;
    for (parser.work = 0; parser.work < budget; parser.work += WORK_PER_MOVE) {
      const next = assess(neighbour(current.dictionary, exponent, random));
      // A long exponent gets too few moves to recover from a detour, so its search only descends.
      const tolerance = exponent.bits > 1024 ? 0 : INITIAL_TOLERANCE * (1 - parser.work / budget);
      if (accepts(next.cost - current.cost, tolerance, random)) current = next;
      if (current.cost < best.cost) best = current;
    }
  }
  return best.dictionary;
}

/** Sliding windows of each width, alone and with runs of ones built by repeated doubling. */
function textbookDictionaries({ windowBits, longestRun }: Exponent): Dictionary[] {
  const dictionaries: Dictionary[] = [];
  for (let width = 1; width <= windowBits; width++) {
    const small = Sequence.below(1 << windowBits);
    for (let odd = 3; odd < 1 << width; odd += 2) small.add(odd);
    if (width > 1) small.add(2);
    for (let steps = 0; steps <= bitLength(longestRun); steps++) {
      dictionaries.push(createDictionary(small, new Array<number>(steps).fill(longestRun), longestRun));
    }
  }
  return dictionaries;
}

/** True with probability (tolerance / 1000)^excess. `Math.exp` is avoided because engines round it differently. */
function accepts(excess: number, tolerance: number, random: Random): boolean {
  for (let step = 0; step < excess; step++) {
    if (random.below(1000) >= tolerance) return false;
  }
  return true;
}
