import { dependencyOrder } from '../elaborate/dependency-order.ts';
import { assign, constant } from '../ir/build.ts';
import type { Case, Statement, Variable } from '../ir/nodes.ts';
import { variablesIn, visitStatements } from '../ir/walk.ts';
import type { Branch, Unit } from './task-draft.ts';

/** Gathers the code of each machine's states into as few `switch` statements as the flow of data allows. */

export type Piece = Pick<Unit, 'statements' | 'branches'>;

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(item);
  }
  return groups;
}

/**
 * Reorders units, which are in the order of data flow, so that each machine's are side by side. A machine whose output
 * comes back to it through outside blocks stays in several parts.
 */
export function clustered(
  units: readonly Unit[],
  needsOf: (unit: Unit) => readonly Unit[],
  depth = 0,
): readonly Unit[] {
  if (!units.some(({ branches }) => branches?.[depth])) return units;
  const present = new Set(units);
  const parted = new Set<Unit | Variable>();
  const keyOf = (unit: Unit): Unit | Variable => {
    const selector = unit.branches?.[depth]?.selector;
    return selector && !parted.has(selector) ? selector : unit;
  };
  for (;;) {
    const groups = groupBy(units, keyOf);
    const needs = (key: Unit | Variable): (Unit | Variable)[] =>
      (groups.get(key) ?? [])
        .flatMap(needsOf)
        .filter((unit) => present.has(unit) && keyOf(unit) !== key)
        .map(keyOf);
    const looped: (Unit | Variable)[] = [];
    const order = dependencyOrder(groups.keys(), needs, (cycle) =>
      looped.push(...cycle.filter((key) => 'role' in key)),
    );
    for (const selector of looped) parted.add(selector);
    if (looped.length > 0) continue;
    return order.flatMap((key) => {
      const byState = groupBy(groups.get(key) ?? [], ({ branches }) => branches?.[depth]);
      return [...byState.values()].flatMap((members) => clustered(members, needsOf, depth + 1));
    });
  }
}

export function underSwitches(pieces: readonly Piece[], depth = 0): Statement[] {
  const runs: Piece[][] = [];
  const selectorOf = (piece?: Piece): Variable | undefined => piece?.branches?.[depth]?.selector;
  for (const piece of pieces.filter(({ statements }) => statements.length > 0)) {
    const run = runs.at(-1);
    if (run && selectorOf(run[0]) === selectorOf(piece)) run.push(piece);
    else runs.push([piece]);
  }
  return runs.flatMap((run): Statement[] => {
    const selector = selectorOf(run[0]);
    if (!selector) return run.flatMap(({ statements }) => statements);
    const cases = [...groupBy(run, ({ branches }) => branches?.[depth] as Branch)]
      .sort(([a], [b]) => a.label.value - b.label.value)
      .map(
        ([{ label }, members]): Case => ({ label, body: [...underSwitches(members, depth + 1), { kind: 'break' }] }),
      );
    return [{ kind: 'switch', value: { kind: 'read', type: selector.type, variable: selector }, cases }];
  });
}

function countMentions(body: readonly Statement[]): ReadonlyMap<Variable, number> {
  const counts = new Map<Variable, number>();
  visitStatements(body, (statement) => {
    if (statement.kind === 'group' || statement.kind === 'break') return;
    const own = statement.kind === 'switch' ? { ...statement, cases: [] } : statement;
    for (const variable of variablesIn([own])) counts.set(variable, (counts.get(variable) ?? 0) + 1);
  });
  return counts;
}

/** What a state computes for use outside its `case` is kept between samples, and so holds while the state is inactive. */
export function withLastingValues(body: readonly Statement[], afterwards: readonly Statement[]): readonly Statement[] {
  if (!body.some(({ kind }) => kind === 'switch')) return body;
  const everywhere = countMentions([...body, ...afterwards]);
  const ahead: Statement[] = [];
  const mend = (statements: readonly Statement[], here: ReadonlyMap<Variable, number>): Statement[] =>
    statements.flatMap((node): Statement[] => {
      if (node.kind === 'group') return [{ ...node, body: mend(node.body, here) }];
      if (node.kind === 'switch') {
        return [
          { ...node, cases: node.cases.map((item) => ({ ...item, body: mend(item.body, countMentions(item.body)) })) },
        ];
      }
      if (node.kind !== 'declare' || here.get(node.variable) === everywhere.get(node.variable)) return [node];
      const { variable, value = constant(variable.type, 0) } = node;
      if (variable.length !== undefined) {
        ahead.push(node);
        return [];
      }
      variable.role = 'state';
      return [assign(variable, value)];
    });
  const mended = mend(body, everywhere);
  return [...ahead, ...mended];
}
