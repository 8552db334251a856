import { expect, test } from "vitest";
import { InputError } from "../../../generator/common/errors.js";
import { readFormat2 } from "../../../generator/formula/front/index.js";
import { sourcesOf } from "../../formula/front/run-source.js";
import { digestOfProgram, type FrozenSource, frozenSources } from "./frozen.js";

function outcomeOf({ files, modulus }: FrozenSource): string | null {
  try {
    return digestOfProgram(readFormat2(sourcesOf(files), BigInt(modulus)));
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

// A module of format 2 quotes its source, and is proved against the program that the front end makes of that today.
test.each(["construct", "example", "random", "aliasing", "mutant"])(
  "the front end gives the program of format 2, or refuses as it did: each %s",
  (kind) => {
    const sources = frozenSources().filter(({ name }) => name.startsWith(kind));
    expect(sources.length).toBeGreaterThan(5);
    const changed = sources.filter((source) => outcomeOf(source) !== source.digest);
    const [shortest] = changed.map(({ files }) => Object.values(files).join("\n")).sort((x, y) => x.length - y.length);
    expect(
      changed.map(({ name }) => name),
      shortest,
    ).toEqual([]);
  },
);
