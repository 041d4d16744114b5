import { groupBy, sortBy } from '../collections.ts';
import { type Branch, branchesByNet, hasTwoEnds, highOf, isInFamily, lowOf } from './branches.ts';
import type { Rows } from './rows.ts';

/** The branches that share a column, such as a leg's; most columns have one. */
export type Column = readonly Branch[];

/** Orders an island's columns from left to right, by their distance from where the power enters. */
export function orderColumns(branches: readonly Branch[], rows: Rows, entry: Branch | undefined): Column[] {
  const legOf = new Map(rows.legs.flatMap(({ branches: leg }) => leg.map((branch) => [branch, leg] as const)));
  const columnOf = new Map(branches.map((branch): [Branch, Column] => [branch, legOf.get(branch) ?? [branch]]));
  const columns = [...new Set(columnOf.values())];
  const on = branchesByNet(branches);
  const liveNets = (column: Column): string[] =>
    [...new Set(column.flatMap(({ nets }) => nets))].filter((net) => !rows.returns.has(net));
  const lies = ([first, second]: Column): boolean =>
    !second &&
    first !== undefined &&
    hasTwoEnds(first) &&
    (rows.y.get(highOf(first)) === rows.y.get(lowOf(first)) ||
      rows.phaseParts.has(first) ||
      first.nets.some((net) => rows.lyingStars.has(net)));
  const railsOf = ([first]: Column): string | undefined => {
    const leg = rows.legs.find((candidate) => candidate.branches[0] === first);
    return leg && `${leg.top} ${leg.bottom}`;
  };
  const bridges = groupBy(columns.filter(railsOf), railsOf);

  const starts = (entry ? [entry] : startsOf(branches, rows)).map((branch) => columnOf.get(branch) as Column);
  const depth = new Map(starts.flatMap(liveNets).map((net) => [net, 0]));
  const enteredAt = new Map<Column, number>();
  /** Parts in series lead on first, then bridges and blocks, and last what merely joins two rows. */
  const urgency = (column: Column): number => {
    const [first] = column as [Branch];
    if (lies(column)) return first.role === 'diode' && depth.has(highOf(first)) ? 1 : 0;
    return column.length > 1 || !hasTwoEnds(first) ? 2 : 3;
  };
  const frontier = new Set([...depth.keys()].flatMap(on).map((branch) => columnOf.get(branch) as Column));
  while (frontier.size > 0) {
    const [column] = sortBy(frontier, urgency) as [Column];
    const together = bridges.get(railsOf(column)) ?? [column];
    const nets = together.flatMap(liveNets);
    const steps = Math.max(...nets.map((net) => depth.get(net) ?? 0));
    for (const member of together) enteredAt.set(member, steps);
    for (const net of nets.filter((candidate) => !depth.has(candidate))) {
      depth.set(net, steps + 1);
      for (const branch of on(net)) frontier.add(columnOf.get(branch) as Column);
    }
    for (const member of frontier) if (enteredAt.has(member)) frontier.delete(member);
  }

  const rank = (column: Column): number => {
    const [first] = column as [Branch];
    if (starts.includes(column)) return -1;
    // What drives a generator's shaft stands to its left.
    const drives = first.nets.length === 1 && starts[0]?.[0]?.nets.join() === first.nets.join();
    if (drives && on(highOf(first)).some(({ nets }) => nets.length > 1)) return -0.5;
    const depths = liveNets(column).map((net) => depth.get(net) ?? branches.length);
    if (depths.length === 0) return first.part.kind === 'port' ? -0.5 : branches.length;
    const [near, far] = [Math.min(...depths), Math.max(...depths)];
    if (lies(column)) return far > near + 1 ? far - 0.3 : near + 0.6;
    if (column.length > 1 && ['passive', 'source'].includes(first.role))
      return (depth.get(highOf(first)) ?? near) + 0.1;
    if (column.length > 1 || !hasTwoEnds(first)) return (enteredAt.get(column) ?? near) + 0.5;
    return far + (first.role === 'winding' ? 0.3 : 0);
  };
  const ranks = new Map(columns.map((column) => [column, rank(column)]));
  for (const leg of rows.legs)
    keepBeside(leg.branches, ranks, (net) => on(net).map((branch) => columnOf.get(branch) as Column));
  const ordered = sortBy(
    columns,
    (column) => (ranks.get(column) as number) + 1e-6 * branches.indexOf(column[0] as Branch),
  );

  // Like parts line up: one in each phase, or one across each device of a leg.
  const spanOf = (branch: Branch): number[] =>
    branch.nets
      .filter((net) => !rows.lyingStars.has(net) && net === (rows.phaseParts.get(branch) ?? net))
      .map((net) => rows.y.get(net) ?? 0);
  const linesUp = (branch: Branch, other: Branch): boolean => {
    const [own, others] = [spanOf(branch), spanOf(other)];
    const gap = Math.max(Math.min(...own) - Math.max(...others), Math.min(...others) - Math.max(...own));
    const isAlike = branch.part.template?.title === other.part.template?.title && lies([branch]) === lies([other]);
    const isJoined = branch.nets.some((net) => other.nets.includes(net));
    return isAlike && !legOf.has(other) && (lies([branch]) ? gap >= 50 : gap === 0 && isJoined);
  };
  const merged: Branch[][] = [];
  for (const column of ordered) {
    const [branch] = column as [Branch];
    const isLoose = column.length === 1 && hasTwoEnds(branch) && branch.role !== 'winding';
    if (isLoose && merged.at(-1)?.every((other) => linesUp(branch, other))) merged.at(-1)?.push(branch);
    else merged.push([...column]);
  }
  return merged;

  /** A snubber follows its switch, and whatever lies across a winding, or clamps a leg, comes just before it. */
  function keepBeside(leg: Column, all: Map<Column, number>, columnsOn: (net: string) => Column[]): void {
    const own = all.get(leg) as number;
    const nets = new Set(leg.flatMap((branch) => branch.nets));
    const isWinding = leg[0]?.role === 'winding';
    const offset = 1e-6 * branches.indexOf(leg[0] as Branch);
    for (const column of new Set(leg.slice(1).map(highOf).flatMap(columnsOn))) {
      const [branch] = column as [Branch];
      if (column.length > 1 || starts.includes(column) || !hasTwoEnds(branch) || branch.role === 'winding') continue;
      const isAcross = leg.some((device) => branch.nets.every((net) => device.nets.includes(net)));
      const move = (moved: Column, by: number): void => {
        all.set(moved, own + by + offset - 1e-6 * branches.indexOf(moved[0] as Branch));
      };
      if (isAcross && (isWinding || branch.role === 'passive')) move(column, isWinding ? -0.3 : 5e-7);
      if (leg.length > 2 && branch.role === 'diode') move(column, -5e-7);
      const clamp = branch.nets.find((net) => !nets.has(net));
      const behind = clamp && lies(column) ? columnsOn(clamp).filter((other) => other !== column) : [];
      if (
        isWinding &&
        behind.length > 0 &&
        behind.every((other) => other[0]?.nets.includes(highOf(leg[0] as Branch)))
      ) {
        move(column, -0.1);
        for (const other of behind) move(other, -0.2);
      }
    }
  }
}

/** The first source with the rest of its star, or a subcircuit's first pins, or else the first part. */
function startsOf(branches: readonly Branch[], { lyingStars }: Rows): Branch[] {
  const first = branches.find(({ part }) => isInFamily(part, 'sources') || part.kind === 'port') ?? branches[0];
  const star = first?.nets.find((net) => lyingStars.has(net));
  return branches.filter((branch) => branch === first || (star && hasTwoEnds(branch) && branch.nets.includes(star)));
}
