import { groupBy, sortBy } from '../collections.ts';
import { MAX_WIRED_READERS, mayBeLabelled } from '../reach.ts';
import type { Part, PartPort } from '../sheet.ts';

/** Chooses the connections among signal blocks that the layout should keep short. The rest are left to labels. */

export interface Link {
  readonly from: Part;
  readonly output: PartPort;
  readonly to: Part;
  readonly input: PartPort;
}

/** A longer chain is cut at a named signal, unless little of it would be left. */
const MAX_CHAIN_WIDTH = 640;
const MIN_TAIL_WIDTH = 220;
const GAP = 30;

/** They form no loop. */
export function mainLinks(parts: readonly Part[]): Link[] {
  const drivers = new Map(
    parts.flatMap((from) =>
      from.ports.flatMap((output) => (output.kind === 'output' ? [[output.node, { from, output }] as const] : [])),
    ),
  );
  const all = parts.flatMap((to) =>
    to.ports.flatMap((input): Link[] => {
      const driver = input.kind === 'input' && drivers.get(input.node);
      return driver ? [{ ...driver, to, input }] : [];
    }),
  );
  const readers = groupBy(all, ({ output }) => output);
  const { links, order } = forwardLinks(
    parts,
    all.filter(({ output }) => (readers.get(output)?.length ?? 0) <= MAX_WIRED_READERS),
  );

  const [into, outOf] = [groupBy(links, ({ to }) => to), groupBy(links, ({ from }) => from)];
  const widthOf = ({ shape: { bounds } }: Part): number => bounds.right - bounds.left + GAP;
  const [heads, tails] = [new Map<Part, number>(), new Map<Part, number>()];
  for (const part of order.toReversed()) {
    tails.set(part, widthOf(part) + Math.max(0, ...(outOf.get(part) ?? []).map(({ to }) => tails.get(to) ?? 0)));
  }
  const cut = new Set<Link>();
  for (const part of order) {
    const headOf = ({ from }: Link): number => heads.get(from) ?? 0;
    const isTooLong = (link: Link): boolean =>
      mayBeLabelled(link.from) &&
      headOf(link) + widthOf(part) > MAX_CHAIN_WIDTH &&
      (tails.get(part) ?? 0) > MIN_TAIL_WIDTH;
    const own = into.get(part) ?? [];
    for (const link of own.filter(isTooLong)) cut.add(link);
    heads.set(part, widthOf(part) + Math.max(0, ...own.filter((link) => !cut.has(link)).map(headOf)));
  }
  return links.filter((link) => !cut.has(link));
}

/** Leaves out the links that close a loop. Walking back from the sinks finds them at the far end of each loop. In `order`, drivers come first. */
function forwardLinks(parts: readonly Part[], links: readonly Link[]): { links: Link[]; order: Part[] } {
  const into = groupBy(links, ({ to }) => to);
  const outOf = groupBy(links, ({ from }) => from);
  const state = new Map<Part, 'open' | 'done'>();
  const forward: Link[] = [];
  const order: Part[] = [];
  for (const root of sortBy(parts.toReversed(), (part) => (outOf.has(part) ? 1 : 0))) {
    if (state.has(root)) continue;
    state.set(root, 'open');
    const stack = [{ part: root, pending: (into.get(root) ?? []).toReversed() }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const link = top.pending.pop();
      if (!link) {
        state.set(top.part, 'done');
        order.push(top.part);
        stack.pop();
      }
      if (!link || state.get(link.from) === 'open') continue;
      forward.push(link);
      if (state.has(link.from)) continue;
      state.set(link.from, 'open');
      stack.push({ part: link.from, pending: (into.get(link.from) ?? []).toReversed() });
    }
  }
  const kept = new Set(forward);
  return { links: links.filter((link) => kept.has(link)), order };
}
