import { createContext, Script } from "node:vm";
import { expect } from "vitest";
import { InputError } from "../../../generator/common/errors.js";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { Dice } from "./dice.js";
import { CONSTRUCTS, fileOf } from "./language.js";
import { type Functions, reduced, runSource } from "./run-source.js";
import { compileOrRefuse, P, PRELUDE, sampleArguments } from "./support.js";

const TOKEN = /[\w$]+|"[^"]*"|\.\.\.|[-+*/%<>=!&|^?]+|\s+|[\s\S]/g;

/** A token is swapped for another of its family more often than not, so that most mutants still parse. */
const FAMILIES = [
  "+ - * / % ** & | ^ << >> >>> < <= > >= === !== == && || ?? ,",
  "= += -= *= %= &&= ||= >>=",
  "++ -- ! ~",
  "0 1 2 3 -1 0.5 33 40 2147483647 n k.length true undefined",
  "0n 1n 2n 3n 5n 7n -1n P (P+1n) a b v[n%3]",
  "const let",
  "break continue return",
  "map forEach filter every some reduce slice concat push pop shift unshift fill reverse flat at length",
  "mod inv pow BigInt Number Boolean Array",
  "floor trunc ceil min max abs round",
  "a b v n flag k x y s t i j r c o",
].map((family) => family.split(" "));

function mutated(dice: Dice, text: string): string {
  const tokens = text.match(TOKEN) as string[];
  const somewhere = () => dice.pick([...tokens.keys()].filter((index) => /\S/.test(tokens[index])));
  for (let changes = 1 + dice.below(2); changes > 0; ) {
    const index = somewhere();
    const families = FAMILIES.filter((family) => family.includes(tokens[index]));
    if (families.length > 0) tokens[index] = ` ${dice.pick(dice.pick(families))} `;
    else if (dice.oneIn(12)) tokens[index] = dice.pick(["", tokens[somewhere()], tokens[index] + tokens[somewhere()]]);
    else continue;
    changes--;
  }
  return tokens.join("");
}

const context = createContext();
const script = new Script("action()");

/** What an action gives or throws. A mutant may never end. */
function resultOf(action: () => unknown, timeout: number): { value?: unknown; error?: Error } {
  try {
    return { value: script.runInContext(Object.assign(context, { action }), { timeout }) };
  } catch (error) {
    return { error };
  }
}

/** Checks that a mutated construct is refused, or means what it says. Gives whether any result was compared. */
export function checkMutant(seed: number): boolean {
  const dice = new Dice(seed);
  const source = PRELUDE + fileOf(mutated(dice, dice.pick(Object.values(CONSTRUCTS))));
  const formulas = compileOrRefuse(source);
  if (formulas instanceof InputError) return false;
  let f: Functions[string];
  try {
    ({ f } = runSource(source));
  } catch (error) {
    // The parser leaves some errors of syntax to the type checker. Such a file has no meaning to get wrong.
    if (error.errors || error instanceof SyntaxError) return false;
    throw error;
  }
  let compared = false;
  for (let round = 0; round < 6; round++) {
    const expected = resultOf(() => reduced(f(...sampleArguments(round)), P), 200);
    // Plain `bigint` is out of time or of room.
    if (expected.error && /timed out|BigInt (size|too)/.test(expected.error.message)) break;
    const actual = resultOf(() => evaluateFormula(formulas[0], P, sampleArguments(round)), 5000);
    // Where the source leaves 32 bits or indexes out of range, it goes on with nonsense.
    if (actual.error instanceof RangeError) continue;
    expect(actual, `seed ${seed}\n${source}`).toEqual(expected);
    compared = true;
  }
  return compared;
}
