import type { StatementOf } from '../../language/ast.ts';
import type { TextEdit } from '../../language/diagnostic.ts';
import type { Pose } from '../geometry.ts';
import { transitionsOf } from '../read/events.ts';
import { readSheet } from '../read/index.ts';
import type { Part, Sheet } from '../sheet.ts';
import { keepingPoses, storePoses } from './arrange.ts';
import type { Added } from './parts.ts';
import { adding, appending, checkName, EditRefused, edited, insertion, nameMaker, partOf, removal } from './text.ts';
import { usesOf } from './uses.ts';

/** Edits of states and their transitions. */

function locate(
  sheet: Sheet,
  { level = [] }: Part,
): { machine: Sheet; states: StatementOf<'state'>[]; own: StatementOf<'state'> } {
  const machine = readSheet(sheet.source, [...sheet.path, ...level.slice(0, -1)]);
  const states = machine.statements.filter((line) => line.kind === 'state');
  return { machine, states, own: states.find(({ name }) => name.text === level.at(-1)) as StatementOf<'state'> };
}

/** Without a machine's name it starts a new set of states, as its default. */
export function addState(sheet: Sheet, machine: string | undefined, pose: Pose): Added {
  const fresh = nameMaker(sheet.source);
  const [owner, name] = [machine ?? fresh('Mode'), fresh('State')];
  const inside = readSheet(sheet.source, [...sheet.path, owner]);
  if (machine && inside.path.length === sheet.path.length)
    throw new EditRefused(`\`${machine}\` is no longer in the circuit.`);
  const hasDefault = machine && inside.statements.some((line) => line.kind === 'state' && line.isDefault);
  const lines = [`${hasDefault ? '' : 'default '}state ${name} {`, '}'];
  const edit = machine
    ? appending(inside, lines)
    : adding(sheet, [`states ${owner} {`, ...lines.map((line) => `  ${line}`), '}'], ['assignment', 'states']);
  const id = `${owner}.${name}`;
  const next = keepingPoses(sheet, (poses) => {
    poses.set(id, pose);
    return edited(sheet, [edit]);
  });
  return { sheet: next, ids: [id] };
}

export function makeDefault(sheet: Sheet, id: string): Sheet {
  const { states, own } = locate(sheet, partOf(sheet, id));
  const unmarking = states
    .filter((state) => state.isDefault && state !== own)
    .map(({ span: { start } }) => {
      const length = /^\w+\s*/.exec(sheet.source.slice(start))?.[0].length ?? 0;
      return { span: { start, end: start + length }, text: '' };
    });
  return edited(sheet, [...unmarking, ...(own.isDefault ? [] : [insertion(own.span.start, 'default ')])]);
}

/** It is never taken until it has been given a condition. */
export function addTransition(sheet: Sheet, fromId: string, toId: string): Sheet {
  const [from, to] = [partOf(sheet, fromId), partOf(sheet, toId)];
  const machineOf = ({ kind, level }: Part): string | false => kind === 'state' && `${level?.slice(0, -1)}`;
  if (machineOf(from) === false || machineOf(from) !== machineOf(to))
    throw new EditRefused('A transition joins two states of the same set. Choose another state.');
  const index = transitionTexts(sheet, from).length;
  return keepingPoses(sheet, () => setTransition(sheet, fromId, index, `${to.level?.at(-1)} when 0`));
}

/** Each as it is written after `goto`. */
export const transitionTexts = (sheet: Sheet, state: Part): string[] =>
  transitionsOf(locate(sheet, state).own).map(({ target, span }) => sheet.source.slice(target.span.start, span.end));

/** Changes a transition, adds one after the last, or with blank text removes it. */
export function setTransition(sheet: Sheet, id: string, index: number, text: string): Sheet {
  const state = partOf(sheet, id);
  const old = transitionsOf(locate(sheet, state).own)[index];
  if (text === '') return old ? edited(sheet, [removal(sheet.source, old.span)]) : sheet;
  const inside = readSheet(sheet.source, [...sheet.path, ...(state.level ?? [])]);
  const next = edited(sheet, [old ? { span: old.span, text: `goto ${text}` } : appending(inside, [`goto ${text}`])]);
  if (!next.isWhole) throw new EditRefused('Write a transition like `Run when Start > 0`, or `Run after 10m`.');
  return next;
}

export function removingTransitionsTo(sheet: Sheet, state: Part): TextEdit[] {
  const { states, own } = locate(sheet, state);
  const incoming = states
    .flatMap((from) => (from === own ? [] : transitionsOf(from)))
    .filter(({ target }) => target.text === own.name.text);
  return incoming.map(({ span }) => removal(sheet.source, span));
}

export function renameState(sheet: Sheet, state: Part, written: string): Sheet {
  const text = written.replace(/^\w+\./, '');
  checkName(text);
  const { machine, states, own } = locate(sheet, state);
  if (states.some(({ name }) => name.text === text)) throw new EditRefused(`There is a state \`${text}\` already.`);
  const targets = states
    .flatMap(transitionsOf)
    .map(({ target }) => target)
    .filter((target) => target.text === own.name.text);
  const uses = usesOf(machine).filter(({ kind, name }) => kind === 'signal' && name === own.name.text);
  const next = edited(
    sheet,
    [own.name, ...targets, ...uses].map(({ span }) => ({ span, text })),
  );
  return storePoses(
    next,
    new Map([...sheet.poses].map(([id, pose]) => [id === state.id ? id.replace(/\w+$/, text) : id, pose])),
  );
}
