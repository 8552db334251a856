import { distance } from "fastest-levenshtein";

/** The known words that a mistyped one is nearest to; none when all are far. */
export function nearest(word: string, known: readonly string[]): string[] {
  const allowed = Math.max(2, Math.floor(word.length / 3));
  const distances = known.map((candidate) => distance(word.toLowerCase(), candidate.toLowerCase()));
  const best = Math.min(...distances);
  return best <= allowed && best < word.length ? known.filter((_, i) => distances[i] === best) : [];
}

/** "a", "a or b", "a, b or c". */
export function alternatives(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** "Did you mean …?", when a known word is near. */
export function didYouMean(word: string, known: readonly string[]): string | undefined {
  const near = nearest(word, known);
  return near.length === 0 ? undefined : `Did you mean ${alternatives(near)}?`;
}

/** A user's text for a message: quoted, on one line, and cut short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
