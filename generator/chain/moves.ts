import { createDictionary, type Dictionary } from "./dictionary.js";
import type { Exponent, Site } from "./exponent.js";
import type { Random } from "./random.js";
import type { Sequence } from "./sequence.js";

/** A dictionary that differs a little from the given one. */
export function neighbour(dictionary: Dictionary, exponent: Exponent, random: Random): Dictionary {
  // Attention goes where the one bits are: the more of them lie in long runs, the more often the runs change.
  const site = exponent.sites[random.below(exponent.sites.length)] as Site;
  const changeRuns = site.ones > 5 ? random.below(3) > 0 : random.below(16) === 0;
  const small = changeRuns ? dictionary.small : changeSequence(dictionary.small, site, random);
  const growth = changeRuns ? changeGrowth(dictionary, exponent.longestRun, random) : dictionary.growth;
  return createDictionary(small, growth, exponent.longestRun);
}

/** Drops a member, adds one, or does both. A new member is a window of the exponent or a sum of two members. */
function changeSequence(original: Sequence, site: Site, random: Random): Sequence {
  const sequence = original.copy();
  const move = random.below(8);
  if (move < 6) sequence.remove(random.pick(sequence.values));
  if (move >= 2) {
    sequence.add(
      move % 2 === 0 ? random.pick(site.windows) : random.pick(sequence.values) + random.pick(sequence.values),
    );
  }
  sequence.complete(random);
  return sequence;
}

/** Once or twice, inserts, deletes or replaces an entry of the recipe. An entry of `longestRun` doubles the run. */
function changeGrowth({ growth, runs }: Dictionary, longestRun: number, random: Random): number[] {
  const changed = growth.slice();
  for (let edits = 1 + random.below(2); edits > 0; edits--) {
    const place = random.below(changed.length + 1);
    const entry = random.below(3) === 0 ? longestRun : random.pick(runs);
    const move = random.below(3);
    if (move === 0) changed.splice(place, 1);
    else changed.splice(place, move - 1, entry);
  }
  return changed;
}
