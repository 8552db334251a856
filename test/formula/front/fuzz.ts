import { expect } from "vitest";
import { InputError } from "../../../generator/common/errors.js";
import { type Outcome, outcomeOf } from "../../../generator/compare/outcome.js";
import { evaluateFormula } from "../../../generator/formula/evaluate.js";
import { OBJECTS, STATEMENTS } from "../javascript/cases.js";
import { argumentsFor, CASES } from "../language/compare.js";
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
  "0n 1n 2n 3n 5n 7n -1n P (P+1n) (P-1n) (-P) a b v[n%3]",
  "const let",
  "break continue return",
  "map forEach filter every some reduce slice concat push pop shift unshift fill reverse flat at length find findIndex indexOf includes splice",
  "mod inv pow BigInt Number Boolean Array",
  "floor trunc ceil min max abs round",
  "a b v n flag k x y s t i j r c o xs ys",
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

/** The sources to mutate, each with the maker of its arguments. */
const SEEDS = [
  ...Object.values(CONSTRUCTS).map((body) => ({
    body,
    file: (text: string) => PRELUDE + fileOf(text),
    inputs: sampleArguments,
  })),
  ...Object.values({ ...OBJECTS, ...STATEMENTS }).map((text) => ({
    body: text.replace("---", ""),
    file: (body: string) => PRELUDE + fileOf(body),
    inputs: sampleArguments,
  })),
  ...CASES.map(({ body, source, parameters }) => ({
    body,
    file: (text: string) => source.replace(body, () => text),
    inputs: (round: number) => argumentsFor(parameters, round),
  })),
  // These would each start the sandbox.
].filter(({ body }) => !/\b(?:class|var|enum|async)\b/.test(body));

function summary(outcome: Outcome): unknown {
  return "error" in outcome ? (outcome.error as Error).name : outcome;
}

/** Checks that a mutated construct is refused, or means what it says. Gives whether any result was compared. */
export function checkMutant(seed: number): boolean {
  const dice = new Dice(seed);
  const { body, file, inputs } = dice.pick(SEEDS);
  const source = file(mutated(dice, body));
  let f: Functions[string];
  try {
    ({ f } = runSource(source));
  } catch {
    // A file that does not load has no meaning to get wrong.
    return false;
  }
  // A loop without end takes long to refuse, and has no meaning either.
  if ("timedOut" in outcomeOf(() => f(...inputs(1)), 200)) return false;
  const formulas = compileOrRefuse(source);
  if (formulas instanceof InputError) return false;
  let compared = false;
  for (let round = 0; round < 6; round++) {
    const expected = outcomeOf(() => reduced(f(...inputs(round)), P), 200);
    // Plain `bigint` is out of time or of room.
    if ("timedOut" in expected || ("error" in expected && /BigInt (size|too)|call stack/.test(String(expected.error))))
      break;
    const actual = outcomeOf(() => evaluateFormula(formulas[0], P, inputs(round)), 20_000);
    // Where the source leaves 32 bits or indexes out of range, it goes on with nonsense.
    if ("error" in actual && actual.error instanceof RangeError) continue;
    // So it does where it computes with an entry that is not there.
    if ("error" in actual && /needed here is undefined/.test(String(actual.error))) continue;
    // And where a mutation has turned a test for `null` into arithmetic on it.
    const computesWithNull = / (?:[-+*/%^&]|<<|>>>?) +null\b/.test(source);
    if (computesWithNull && "error" in actual && /needed here is null/.test(String(actual.error))) continue;
    expect(summary(actual), `seed ${seed}, round ${round}\n${source}`).toEqual(summary(expected));
    compared = true;
  }
  return compared;
}
