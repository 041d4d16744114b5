/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The items in ascending order of a number; ties keep their order. */
export const sortBy = <Item>(items: Iterable<Item>, rank: (item: Item) => number): Item[] =>
  Array.from(items, (item) => ({ item, rank: rank(item) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);

/** Groups the items that share a key, directly or through others. Items keep their order. */
export function connectedGroups<Item>(items: readonly Item[], keysOf: (item: Item) => readonly string[]): Item[][] {
  const leaders = items.map((_, index) => index);
  const leaderOf = (index: number): number => {
    let leader = index;
    while (leaders[leader] !== leader) leader = leaders[leader] as number;
    leaders[index] = leader;
    return leader;
  };
  const firstWith = new Map<string, number>();
  for (const [index, item] of items.entries()) {
    for (const key of keysOf(item)) {
      if (!firstWith.has(key)) firstWith.set(key, index);
      leaders[leaderOf(index)] = leaderOf(firstWith.get(key) as number);
    }
  }
  return [...groupBy(items.keys(), leaderOf).values()].map((group) => group.map((index) => items[index] as Item));
}
