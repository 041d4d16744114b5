import { listOf } from '../../language/near-miss.ts';

/**
 * Names in an order that puts each after those it needs. Iterative, as a chain may be thousands long.
 * `onCycle` gets the names on a cycle, each needing the next.
 */
export function dependencyOrder<Name>(
  names: Iterable<Name>,
  needs: (name: Name) => readonly Name[],
  onCycle: (cycle: readonly [Name, ...Name[]]) => void,
): Name[] {
  const order: Name[] = [];
  const done = new Set<Name>();
  const depths = new Map<Name, number>();
  const path: { readonly name: Name; readonly rest: Name[] }[] = [];
  const enter = (name: Name): void => {
    depths.set(name, path.length);
    path.push({ name, rest: [...new Set(needs(name))].reverse() });
  };

  for (const root of names) {
    if (!done.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.rest.pop();
      if (next === undefined) {
        path.pop();
        done.add(top.name);
        order.push(top.name);
      } else if (!done.has(next)) {
        const depth = depths.get(next);
        if (depth === undefined) enter(next);
        else onCycle([next, ...path.slice(depth + 1).map(({ name }) => name)]);
      }
    }
  }
  return order;
}

const NAMES_SHOWN = 8;

/** "`a` depends on itself through `b` and `c`." */
export function describeCycle([first, ...others]: readonly string[], verb: string): string {
  if (others.length === 0) return `\`${first}\` ${verb} itself.`;
  const hidden = others.length - NAMES_SHOWN;
  const through = hidden > 0 ? `${listOf(others.slice(0, NAMES_SHOWN))}, then ${hidden} more` : listOf(others);
  return `\`${first}\` ${verb} itself through ${through}.`;
}
