import type { Dictionary } from "./dictionary.js";
import type { Exponent } from "./exponent.js";
import { Parser, type Word } from "./parser.js";

/** (`left` squared `squarings` times) · `right`. Operands are numbered: 0 is the base, and i + 1 is entry i of the list. */
export interface Power {
  readonly left: number;
  readonly right: number | undefined;
  readonly squarings: number;
}

/** The powers to compute, in order. The last is the result. */
export function buildPowers(exponent: Exponent, dictionary: Dictionary): Power[] {
  const powers: Power[] = [];
  const known = { small: new Map([[1, 0]]), run: new Map<number, number>() };

  /** Computes a dictionary entry when it is first needed, so that unused entries cost nothing. */
  function entry(kind: Word["kind"], key: number): number {
    const found = known[kind].get(key);
    if (found !== undefined) return found;
    const operand = kind === "small" ? smallPower(key) : runPower(key);
    known[kind].set(key, operand);
    return operand;
  }

  function smallPower(value: number): number {
    const addend = dictionary.small.addend(value);
    const left = entry("small", value - addend);
    if (2 * addend === value) return powers.push({ left, right: undefined, squarings: 1 });
    return powers.push({ left, right: entry("small", addend), squarings: 0 });
  }

  function runPower(length: number): number {
    const step = dictionary.runSteps.find(({ head, tail }) => head + tail === length);
    if (step === undefined) return entry("small", (1 << length) - 1);
    return powers.push({ left: entry("run", step.head), right: entry("run", step.tail), squarings: step.tail });
  }

  const [leading, ...rest] = new Parser(exponent).words(dictionary) as [Word, ...Word[]];
  let left = entry(leading.kind, leading.key);
  let read = leading.end;
  for (const { kind, key, end } of rest) {
    left = powers.push({ left, right: entry(kind, key), squarings: end - read });
    read = end;
  }
  if (read < exponent.bits) powers.push({ left, right: undefined, squarings: exponent.bits - read });
  return powers;
}
