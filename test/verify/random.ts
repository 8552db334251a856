/** A seeded source of choices: a 64-bit linear congruential generator, of which the high half is used. */
export function seeded(seed) {
  let state = [...String(seed)].reduce((sum, letter) => sum * 131n + BigInt(letter.charCodeAt(0)), 1n);
  const word = () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return state >> 32n;
  };
  const below = (count) => Number(word()) % count;
  return {
    below,
    pick: (items) => items[below(items.length)],
    bigBelow(limit) {
      let x = 0n;
      for (let reach = 1n; reach < limit << 32n; reach <<= 32n) x = (x << 32n) | word();
      return x % limit;
    },
    shuffled(items) {
      const copy = [...items];
      for (let i = copy.length - 1; i > 0; i--) {
        const j = below(i + 1);
        [copy[i], copy[j]] = [copy[j], copy[i]];
      }
      return copy;
    },
  };
}

/** Up to `count` items, taken in turn from each group, so that rare groups are not crowded out. */
export function spread(items, groupOf, count, random) {
  const seen = new Map();
  const ranked = random.shuffled(items).map((item) => {
    const turn = seen.get(groupOf(item)) ?? 0;
    seen.set(groupOf(item), turn + 1);
    return { item, turn };
  });
  return ranked
    .sort((x, y) => x.turn - y.turn)
    .slice(0, count)
    .map(({ item }) => item);
}
