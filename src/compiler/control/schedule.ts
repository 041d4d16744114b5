import type { Diagnostic } from '../../language/diagnostic.ts';
import type { Statement } from '../ir/nodes.ts';
import { variablesRead } from '../ir/walk.ts';
import { algebraicLoop } from './algebraic-loop.ts';
import { orderByNeeds } from './order.ts';
import type { Unit } from './task-draft.ts';

const grouped = ({ name, title }: Unit, body: readonly Statement[], suffix = ''): readonly Statement[] =>
  title && body.length > 0 ? [{ kind: 'group', title: `${name}: ${title}${suffix}`, body }] : body;

/** Puts a task's units in the order of data flow, and otherwise in that of the source. */
export function schedule(units: readonly Unit[], diagnostics: Diagnostic[]): Statement[] {
  const makers = new Map(units.flatMap((unit) => unit.makes.map((variable) => [variable, unit] as const)));
  const makersOf = (statements: readonly Statement[]): Unit[] =>
    [...variablesRead(statements)].flatMap((variable) => makers.get(variable) ?? []);
  const needsOf = (unit: Unit): Unit[] => {
    // A block may read its own outputs, but not through an input.
    const isInput = (statement: Statement): boolean =>
      statement.kind === 'declare' && statement.variable.role === 'temporary';
    return makersOf(unit.title ? unit.statements.filter(isInput) : unit.statements);
  };
  const { order, cycles } = orderByNeeds(
    units.toSorted((a, b) => a.span.start - b.span.start),
    needsOf,
  );
  diagnostics.push(...cycles.map(algebraicLoop));

  const done = new Set<Unit>();
  const late: Unit[] = [];
  const early = order.flatMap((unit) => {
    done.add(unit);
    const { statements, update = [] } = unit;
    if (makersOf(update).every((maker) => done.has(maker))) return grouped(unit, [...statements, ...update]);
    late.push(unit);
    return grouped(unit, statements);
  });
  return [...early, ...late.flatMap((unit) => grouped(unit, unit.update ?? [], ', for the next sample'))];
}
