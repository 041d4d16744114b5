import { type Diagnostic, error, type Fix } from '../../language/diagnostic.ts';
import { dependencyOrder } from '../elaborate/dependency-order.ts';
import type { Statement, Variable } from '../ir/nodes.ts';
import { isIq } from '../ir/types.ts';
import { variablesRead } from '../ir/walk.ts';
import { clustered, type Piece, underSwitches } from './switching.ts';
import type { Unit } from './task-draft.ts';

const grouped = ({ name, title, branches, span: origin }: Unit, body: readonly Statement[], suffix = ''): Piece => ({
  branches,
  statements:
    title && body.length > 0
      ? [{ kind: 'group', title: `${name}: ${title}${suffix}`, body, origin }]
      : body.map((line) => ({ ...line, origin })),
});

/** Wraps each mention of one link of the cycle. A part of a composite element has no text of its own to wrap. */
function delayFixes(cycle: readonly Unit[]): Fix[] {
  for (const [index, { name, span: whole, uses = [] }] of cycle.entries()) {
    const needed = cycle[(index + 1) % cycle.length] as Unit;
    const links = uses.filter(({ variable }) => needed.makes.includes(variable));
    const [first] = links;
    if (!first || links.some(({ span }) => span.start === whole.start && span.end === whole.end)) continue;
    const { type } = first.variable;
    const closing = isIq(type) ? `, type: ${type})` : type === 'i32' ? ', type: int)' : ')';
    const edits = links.flatMap(({ span }) => [
      { span: { ...span, end: span.start }, text: 'delay(' },
      { span: { ...span, start: span.end }, text: closing },
    ]);
    return [{ title: `Delay ${needed.name} in ${name} by one sample`, edits }];
  }
  return [];
}

const MOST_LISTED = 12;

/** Each unit of the cycle needs the next. */
function algebraicLoop([first, ...others]: readonly [Unit, ...Unit[]]): Diagnostic {
  const names = [first, ...others.toReversed()].map(({ name }) => name);
  const listed = names.length > MOST_LISTED ? [...names.slice(0, MOST_LISTED - 1), '…', names.at(-1)] : names;
  const message = `\`${first.name}\` depends on its own present value: ${[...listed, first.name].join(' → ')}.`;
  const hint = `Break the loop with a delay of one sample: use \`delay(${names.at(-1)})\` in \`${first.name}\`.`;
  return { ...error('algebraic-loop', first.span, message, hint), fixes: delayFixes([first, ...others]) };
}

/** Puts a task's units in the order of data flow, and otherwise in that of the source. */
export function schedule(units: readonly Unit[], transitions: readonly Unit[], diagnostics: Diagnostic[]): Statement[] {
  const makers = new Map<Variable, Unit[]>(units.flatMap(({ makes }) => makes.map((variable) => [variable, []])));
  for (const unit of units) for (const variable of unit.makes) makers.get(variable)?.push(unit);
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
  const early = clustered(order, needsOf).map((unit) => {
    done.add(unit);
    const { statements, update = [] } = unit;
    if (makersOf(update).every((maker) => done.has(maker))) return grouped(unit, [...statements, ...update]);
    late.push(unit);
    return grouped(unit, statements);
  });
  const updates = late.map((unit) => grouped(unit, unit.update ?? [], ', for the next sample'));
  return underSwitches([...early, ...updates, ...transitions]);
}
