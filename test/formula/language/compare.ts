import { expect } from "vitest";
import { Dice } from "../front/dice.js";
import { reduced, runSource } from "../front/run-source.js";
import { ARRAYS, CALLS, EXACT, LARGE, LISTS, POINTS, RECORDS, SCALARS } from "./cases.js";

export const P = 2n ** 61n - 1n;

export function sourceOf(parameters: string, body: string, top = ""): string {
  return `import { inv, mod, pow } from "limbsmith/formula";\nconst P = ${P}n;\n${top}\nexport function f(${parameters}) {\n${body}\n}`;
}

const group = (bodies: Record<string, string>, parameters: string, top = "") =>
  Object.entries(bodies).map(([name, body]) => ({ name, parameters, body, source: sourceOf(parameters, body, top) }));

export const CASES = [
  ...group(EXACT, SCALARS),
  ...group(ARRAYS, LISTS),
  ...group(RECORDS, POINTS),
  ...group(CALLS, SCALARS, LARGE),
];

const EDGES = [0n, 1n, -1n, 2n, 7n, P, P - 1n, P + 1n, -P, 2n * P, 2n ** 200n + 5n, -(2n ** 130n)];

export function argumentsFor(parameters: string, seed: number): unknown[] {
  const dice = new Dice(seed);
  const integer = () => (dice.oneIn(2) ? dice.pick(EDGES) : dice.integer(P));
  const list = <T>(item: () => T) => Array.from({ length: dice.pick([0, 1, 2, 3, 5, 8]) }, item);
  if (parameters === SCALARS) return [integer(), integer(), seed % 5];
  if (parameters === LISTS) return [list(integer), list(integer), integer(), seed % 5];
  return [
    list(() => ({ x: integer(), y: integer() })),
    list(integer),
    Uint8Array.from(list(() => dice.pick([0, 1, 200, 255]))),
  ];
}

function outcome(run: () => unknown, tidy: (value: unknown) => unknown) {
  try {
    return { value: tidy(run()) };
  } catch (error) {
    const { name, message } = error as Error;
    // The engine's own messages differ from one engine to the next.
    return { name, message: name === "Error" || /^(not a|seven|zero)/.test(message) ? message : undefined };
  }
}

function expected(value: unknown): unknown {
  return Array.isArray(value) ? Array.from(value, expected) : ArrayBuffer.isView(value) ? value : reduced(value, P);
}

/** The same results and the same errors. */
export function compareWithSource(
  { source, parameters }: (typeof CASES)[number],
  run: (args: unknown[]) => unknown,
  rounds = 40,
): void {
  const { f } = runSource(source);
  for (let seed = 0; seed < rounds; seed++) {
    const want = outcome(() => f(...argumentsFor(parameters, seed)), expected);
    expect(
      outcome(
        () => run(argumentsFor(parameters, seed)),
        (value) => value,
      ),
      `seed ${seed}`,
    ).toEqual(want);
  }
}
