import { type Diagnostic, error } from '../../language/diagnostic.ts';
import { dependencyOrder } from '../elaborate/dependency-order.ts';
import type { Statement } from '../ir/nodes.ts';
import { variablesRead } from '../ir/walk.ts';
import type { Unit } from './task-draft.ts';

const grouped = ({ name, title }: Unit, body: readonly Statement[], suffix = ''): readonly Statement[] =>
  title && body.length > 0 ? [{ kind: 'group', title: `${name}: ${title}${suffix}`, body }] : body;

const MOST_LISTED = 12;

/** Each unit of the cycle needs the next. */
function algebraicLoop([first, ...others]: readonly [Unit, ...Unit[]]): Diagnostic {
  const names = [first, ...others.toReversed()].map(({ name }) => name);
  const listed = names.length > MOST_LISTED ? [...names.slice(0, MOST_LISTED - 1), '…', names.at(-1)] : names;
  const message = `\`${first.name}\` depends on its own present value: ${[...listed, first.name].join(' → ')}.`;
  const hint = `Break the loop with a delay of one sample: use \`delay(${names.at(-1)})\` in \`${first.name}\`.`;
  return error('algebraic-loop', first.span, message, hint);
}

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
  const looped = new Set<Unit>();
  const inSourceOrder = units.toSorted((a, b) => a.span.start - b.span.start);
  const order = dependencyOrder(inSourceOrder, needsOf, (cycle) => {
    // One delay may well break all the loops that overlap.
    if (cycle.some((unit) => looped.has(unit))) return;
    for (const unit of cycle) looped.add(unit);
    diagnostics.push(algebraicLoop(cycle));
  });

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
