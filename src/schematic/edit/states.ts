import type { StatementOf } from '../../language/ast.ts';
import type { TextEdit } from '../../language/diagnostic.ts';
import { transitionsOf } from '../read/events.ts';
import { readSheet } from '../read/index.ts';
import type { Part, Sheet } from '../sheet.ts';
import { storePoses } from './arrange.ts';
import { appending, checkName, EditRefused, edited, partOf, removal } from './text.ts';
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
