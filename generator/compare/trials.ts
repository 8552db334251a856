import { evaluateFormula } from "../formula/evaluate.js";
import type { Formula } from "../formula/program.js";
import { routinesIn, statementsOf } from "../formula/units.js";
import { at } from "../ir/at.js";
import type { Kind } from "./kinds.js";
import { agree, asJson, type Callable, describeOutcome, type Outcome, outcomeOf } from "./outcome.js";
import { SeededArguments, type Style } from "./seeded-arguments.js";

const STYLES: readonly Style[] = ["typical", "edge", "wild", "small", "typical", "edge", "wild", "edge"];
const [MIN_ROUNDS, MAX_ROUNDS, MAX_TIMEOUTS] = [8, 200, 5];
/** In milliseconds: for all the seeded inputs of a function, and the least that one call is given. */
const [BUDGET, SHORTEST_WAIT] = [5000, 400];
/** For a call that is sure to be meant. */
const LONGEST_WAIT = 120_000;

/** A function, as its source and as each kind of module has it. */
export interface Contenders {
  readonly formula: Formula;
  readonly modulus: bigint;
  readonly source: Callable;
  readonly modules: readonly { readonly kind: Kind; readonly run: Callable }[];
}

export interface Difference {
  readonly kind: Kind;
  /** The arguments, in the form that `--inputs` takes. */
  readonly input: unknown;
  readonly source: string;
  readonly module: string;
}

/** Calls the source and the modules with one list of arguments after another. */
export class Trials {
  /** On how many inputs all gave the same result, all threw the same error, or nothing could be compared. */
  readonly counts = { same: 0, sameError: 0, skipped: 0 };
  /** The first of each kind of module. */
  readonly differences: Difference[] = [];
  /** The inputs with a result. */
  readonly accepted: { readonly args: unknown[]; readonly isTypical: boolean }[] = [];
  /** In milliseconds: the slowest call of the source that ended, and the time of all such inputs. */
  private slowest = 0;
  private spent = 0;

  constructor(private readonly contenders: Contenders) {}

  given(inputs: readonly unknown[][]): void {
    for (const args of inputs) this.try(args, LONGEST_WAIT, true, true);
  }

  seeded(seed: number): void {
    const { formula, modulus } = this.contenders;
    const maker = new SeededArguments(modulus, `${seed} ${formula.name}`);
    const first = maker.next(formula, "typical", () => true);
    this.try(first, BUDGET, maker.exactPlaces.size === 0, false);
    const tame = this.counters(maker);
    let timeouts = 0;
    for (let round = 0; round < MAX_ROUNDS && timeouts < MAX_TIMEOUTS; round++) {
      if (round >= MIN_ROUNDS && this.spent > BUDGET) break;
      const style = at(STYLES, round % STYLES.length);
      const args = maker.next(formula, style, (place) => tame.has(place));
      if (this.try(args, this.wait, style === "typical", false)) continue;
      timeouts++;
      // A loop that shifts a scalar down to zero never ends on a negative one.
      maker.hasNegativeExacts = false;
    }
  }

  private get wait(): number {
    return Math.max(SHORTEST_WAIT, Math.min(20 * this.slowest, BUDGET));
  }

  /** The exact integers that count passes of a loop: with one of full size, the source does not end. */
  private counters(maker: SeededArguments): Set<string> {
    const { formula, source } = this.contenders;
    const ends = (isLarge: (place: string) => boolean): boolean => {
      const args = maker.next(formula, "typical", (place) => !isLarge(place));
      const outcome = outcomeOf(() => source(...args), this.wait);
      return !("timedOut" in outcome || ("error" in outcome && isTooLarge(outcome.error)));
    };
    const places = [...maker.exactPlaces];
    return new Set(
      places.length === 0 || ends(() => true) ? [] : places.filter((place) => !ends((one) => one === place)),
    );
  }

  /** Whether the module stopped at one of the language's limits, such as 32 bits or an array's end, where JavaScript goes on. */
  private isPastLimits(args: readonly unknown[], outcome: Outcome): boolean {
    const { formula, modulus } = this.contenders;
    if (!("error" in outcome && outcome.error instanceof RangeError)) return false;
    const core = outcomeOf(() => evaluateFormula(formula, modulus, args), LONGEST_WAIT);
    if (!("error" in core && core.error instanceof RangeError)) return false;
    const { message } = core.error;
    const statements = [formula, ...routinesIn([formula])].flatMap(statementsOf);
    return !statements.some((statement) => statement.kind === "throw" && statement.error.message === message);
  }

  /** Gives whether the source ended in time. */
  private try(args: unknown[], wait: number, isTypical: boolean, isGiven: boolean): boolean {
    const { source } = this.contenders;
    const start = performance.now();
    const expected = outcomeOf(() => source(...args), wait);
    if ("timedOut" in expected || ("error" in expected && isTooLarge(expected.error))) {
      this.counts.skipped++;
      return false;
    }
    this.slowest = Math.max(this.slowest, performance.now() - start);
    this.tryModules(args, expected, isTypical, isGiven);
    this.spent += performance.now() - start;
    return true;
  }

  private tryModules(args: unknown[], expected: Outcome, isTypical: boolean, isGiven: boolean): void {
    const { formula, modulus, modules } = this.contenders;
    let verdict: keyof Trials["counts"] | undefined = "error" in expected ? "sameError" : "same";
    for (const { kind, run } of modules) {
      if (this.differences.some((difference) => difference.kind === kind)) continue;
      const actual = outcomeOf(() => run(...args), Math.max(20_000, 50 * this.slowest));
      if (agree(expected, actual, formula.result, modulus)) continue;
      if (!(isGiven && "value" in expected) && this.isPastLimits(args, actual)) return void this.counts.skipped++;
      const outcomes = {
        source: describeOutcome(expected, formula.result, modulus),
        module: describeOutcome(actual, formula.result),
      };
      this.differences.push({ kind, input: asJson(args), ...outcomes });
      verdict = undefined;
    }
    if (verdict) this.counts[verdict]++;
    if (verdict === "same") this.accepted.push({ args, isTypical });
  }
}

/** A source that never reduces can outgrow `bigint`, and the module need not. */
function isTooLarge(error: unknown): boolean {
  return error instanceof RangeError && /BigInt (?:size|too)|call stack/.test(error.message);
}
